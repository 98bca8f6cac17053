package io.mdt.cluster;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PNCounter;
import java.util.function.BiConsumer;

/** A counter's updates in this process. */
final class CounterTally implements Tally {
    /** All that this process has ever added. It is never reset, so a weak read needs no lock against a drain. */
    final PNCounter added = PNCounter.create(MergePolicy.manual().withSharedViews());

    private final String name;
    private long lastReading;
    // The parts of the additions that have gone into batches, and that the database has counted.
    private long drained;
    private long delivered;
    /** The stored total less this process's additions in it, as last read. Written under the outbox's lock. */
    private volatile long offset;

    CounterTally(String name) {
        this.name = name;
    }

    long weakValue() {
        return offset + added.sum();
    }

    /** Takes what the stored total would be if all batches had been counted, unless a later reading has come first. */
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
