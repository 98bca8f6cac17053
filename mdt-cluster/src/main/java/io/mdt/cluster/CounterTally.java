package io.mdt.cluster;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PNCounter;
import java.util.function.BiConsumer;

/** A counter's updates in this process. */
final class CounterTally implements Tally {
    /** All that this process has ever added. It is never reset, so a weak read needs no lock against a drain. */
    final PNCounter added = PNCounter.create(MergePolicy.shared());

    private final String name;
    private long lastReading;
    // How much of the added total has gone into batches, and how much of that the database has counted.
    private long drained;
    private long delivered;
    /** The stored total as last read, less this process's own additions in it. Written under the outbox's lock. */
    private volatile long offset;

    CounterTally(String name) {
        this.name = name;
    }

    long weakValue() {
        return offset + added.sum();
    }

    /**
     * Brings the weak value up to date. {@code totalWithBatches} is what the stored total would be if all of this
     * process's batches had been counted. {@code reading} numbers the reads of the database, so that one is ignored if
     * a later one has been applied already.
     */
    void refresh(long reading, long totalWithBatches) {
        if (reading > lastReading) {
            lastReading = reading;
            offset = totalWithBatches - drained;
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void drainTo(BiConsumer<String, Long> batch) {
        long amount = pendingAmount("");
        if (amount != 0) {
            batch.accept("", amount);
            drained += amount;
        }
    }

    @Override
    public void noteDelivered() {
        delivered = drained;
    }

    @Override
    public long pendingAmount(String key) {
        return key.isEmpty() ? added.sum() - drained : 0;
    }

    @Override
    public long waitingKeys() {
        return added.sum() != delivered || drained != delivered ? 1 : 0;
    }
}
