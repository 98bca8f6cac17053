package io.mdt.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * This process's updates on their way to the database: pending in a {@link Tally}, then in a {@link Batch} that waits,
 * and then in one that has a number and has been sent. It keeps the latest of the sent batches, to send again after a
 * failover.
 *
 * <p>One lock guards it, under which there is no I/O. Only the sync thread changes the batches.
 */
final class Outbox {
    private static final long MOST_BYTES_KEPT = 8 << 20;
    private static final int MOST_BATCHES_KEPT = 1024;

    private final ReentrantLock lock = new ReentrantLock();
    private final KeyBudget budget;
    private final List<Tally> tallies = new ArrayList<>();
    private final Deque<Batch> unsent = new ArrayDeque<>();
    private final NavigableMap<Long, Batch> sent = new TreeMap<>();
    private long bytesKept;
    /** The id of the session to which the numbers in {@link #sent} belong. It is empty before the first session. */
    private String session = "";

    Outbox(KeyBudget budget) {
        this.budget = budget;
    }

    void register(Tally tally) {
        locked(() -> tallies.add(tally));
    }

    String session() {
        return locked(() -> session);
    }

    /** Puts all pending updates into batches. */
    void freeze() {
        locked(() -> {
            tallies.forEach(tally -> tally.drainTo((key, amount) -> {
                if (unsent.isEmpty() || unsent.getLast().isFull()) {
                    unsent.add(new Batch());
                }
                unsent.getLast().add(tally.name(), key, amount);
            }));
            return true;
        });
    }

    /**
     * Returns the first batch after number {@code counted}, with its number, or null if none is left. If no sent batch
     * comes after it, the oldest unsent one gets the next number.
     */
    Map.@Nullable Entry<Long, Batch> nextAfter(long counted) {
        lock.lock();
        try {
            if (sent.higherKey(counted) == null && !unsent.isEmpty()) {
                sent.put(counted + 1, unsent.getFirst());
                bytesKept += unsent.removeFirst().bytes();
            }
            return sent.higherEntry(counted);
        } finally {
            lock.unlock();
        }
    }

    boolean hasMoreAfter(long number) {
        return locked(() -> sent.higherKey(number) != null || !unsent.isEmpty());
    }

    /**
     * Notes that the database has counted the batches up to this number. It forgets old batches if too many are kept,
     * but never the last, so that a gap in the numbers always shows. If no batch waits any longer, it tells the tallies
     * and recounts the key budget.
     */
    void noteCounted(long counted) {
        locked(() -> {
            while ((bytesKept > MOST_BYTES_KEPT || sent.size() > MOST_BATCHES_KEPT) && sent.firstKey() < counted) {
                bytesKept -= sent.pollFirstEntry().getValue().bytes();
            }
            if (!hasMoreAfter(counted)) {
                tallies.forEach(Tally::noteDelivered);
                budget.resetTo(tallies.stream()
                        .filter(MapTally.class::isInstance)
                        .mapToLong(Tally::waitingKeys)
                        .sum());
            }
            return true;
        });
    }

    /**
     * Starts numbering for a new session. Of the batches sent after number {@code counted}, those that the old session
     * cannot have counted are queued again. The others, which have an unanswered attempt, are in doubt and are
     * returned.
     */
    List<Batch> startSession(String id, long counted) {
        return locked(() -> {
            List<Batch> inDoubt = new ArrayList<>();
            for (Batch batch : sent.tailMap(counted, false).descendingMap().values()) {
                if (batch.unanswered.get() > 0) {
                    inDoubt.add(batch);
                } else {
                    unsent.addFirst(batch);
                }
            }
            sent.clear();
            bytesKept = 0;
            session = id;
            return inDoubt;
        });
    }

    /**
     * Runs {@code use} under the lock, with the batches that are missing from a read of the database which found
     * {@code readSession} at batch number {@code counted}. Returns empty if those are not known: the session has
     * changed or has no row, or some of them have been forgotten.
     */
    <T> Optional<T> withBatchesAfter(String readSession, long counted, Function<List<Batch>, T> use) {
        return locked(() -> {
            if (!readSession.equals(session) || counted < 0 || (!sent.isEmpty() && sent.firstKey() > counted + 1)) {
                return Optional.empty();
            }
            List<Batch> lacking = new ArrayList<>(sent.tailMap(counted, false).values());
            lacking.addAll(unsent);
            return Optional.of(use.apply(lacking));
        });
    }

    List<CounterTally> counters() {
        return locked(() -> tallies.stream()
                .filter(CounterTally.class::isInstance)
                .map(CounterTally.class::cast)
                .toList());
    }

    long waitingKeys() {
        return locked(() -> tallies.stream().mapToLong(Tally::waitingKeys).sum());
    }

    private <T> T locked(Supplier<T> step) {
        lock.lock();
        try {
            return step.get();
        } finally {
            lock.unlock();
        }
    }
}
