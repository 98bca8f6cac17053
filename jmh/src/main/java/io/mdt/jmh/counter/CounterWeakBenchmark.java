package io.mdt.jmh.counter;

import io.mdt.core.MergePolicy;
import io.mdt.crdt.ArrayCrdtCounter;
import io.mdt.crdt.MapCrdtCounter;
import io.mdt.types.counter.PCounter;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import org.jctools.counters.Counter;
import org.jctools.counters.CountersFactory;
import org.openjdk.jmh.annotations.Param;

/** Threads increment one counter, and nobody reads it until the end. */
public class CounterWeakBenchmark extends AbstractCounterBenchmark {
    /** JCTools never moves a thread to another stripe, so it gets enough of them to make a collision rare. */
    private static final int STRIPES_PER_THREAD = 64;

    @Param({
        MDT,
        "MDT on a held view",
        "AtomicLong",
        "LongAdder",
        "JCTools striped counter",
        "ReentrantLock",
        "MapCrdtCounter",
        "ArrayCrdtCounter",
        "unsynchronized long (ceiling)",
        "ThreadLocal (ceiling)"
    })
    public String contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject(int threads) {
        MergePolicy policy = MergePolicy.every(interval);
        return switch (contender) {
            case MDT -> {
                PCounter counter = PCounter.create(policy);
                yield Subject.of(blackhole -> counter.weakIncrement(), counter::sum);
            }
            case "MDT on a held view" -> {
                PCounter counter = PCounter.create(policy);
                yield new Subject(() -> incrementOf(counter.local()), counter::sum);
            }
            case "AtomicLong" -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> counter.getAndIncrement(), counter::get);
            }
            case "LongAdder" -> {
                LongAdder counter = new LongAdder();
                yield Subject.of(blackhole -> counter.increment(), counter::sum);
            }
            case "JCTools striped counter" -> {
                Counter counter = newStripedCounter(threads);
                yield Subject.of(blackhole -> counter.inc(), counter::get);
            }
            case "ReentrantLock" -> {
                LockedCounter counter = new LockedCounter();
                yield Subject.of(blackhole -> counter.add(1), () -> counter.add(0));
            }
            case "MapCrdtCounter" -> {
                MapCrdtCounter counter = MapCrdtCounter.create(policy);
                yield Subject.of(blackhole -> counter.weakIncrement(), counter::sum);
            }
            case "ArrayCrdtCounter" -> {
                ArrayCrdtCounter counter = ArrayCrdtCounter.create(threads, policy);
                yield Subject.of(blackhole -> counter.weakIncrement(), counter::sum);
            }
            case "unsynchronized long (ceiling)" -> {
                long[] counter = new long[1];
                yield Subject.of(blackhole -> counter[0]++, () -> counter[0]);
            }
            case "ThreadLocal (ceiling)" -> {
                ThreadLocalCounter counter = new ThreadLocalCounter();
                yield Subject.of(blackhole -> counter.increment(), counter::sum);
            }
            default -> throw unknown(contender);
        };
    }

    /** Threads that race on an unsynchronized counter lose increments, but cannot invent any. */
    @Override
    void checkCounter(long increments, long total) {
        boolean lostInRaces = contender.equals("unsynchronized long (ceiling)") && total < increments;
        if (!lostInRaces) {
            super.checkCounter(increments, total);
        }
    }

    public static Counter newStripedCounter(int threads) {
        return CountersFactory.createFixedSizeStripedCounter(threads * STRIPES_PER_THREAD);
    }

    private static Increment incrementOf(PCounter.View view) {
        return blackhole -> view.weakIncrement();
    }

    /** A cell for each thread. The sum is exact only once the threads have stopped. */
    private static final class ThreadLocalCounter {
        /** The count is in the middle of its cell, two cache lines away from any other object. */
        private static final int PADDING = 16;

        private final Queue<long[]> cells = new ConcurrentLinkedQueue<>();

        @SuppressWarnings("ThreadLocalUsage") // Each counter needs cells of its own.
        private final ThreadLocal<long[]> cellOfThisThread = ThreadLocal.withInitial(this::newCell);

        void increment() {
            cellOfThisThread.get()[PADDING]++;
        }

        long sum() {
            return cells.stream().mapToLong(cell -> cell[PADDING]).sum();
        }

        private long[] newCell() {
            long[] cell = new long[2 * PADDING + 1];
            cells.add(cell);
            return cell;
        }
    }

    private static final class LockedCounter {
        private final ReentrantLock lock = new ReentrantLock();

        /** Guarded by {@link #lock}. */
        private long value;

        long add(long amount) {
            lock.lock();
            try {
                value += amount;
                return value;
            } finally {
                lock.unlock();
            }
        }
    }
}
