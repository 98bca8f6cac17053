package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.crdt.ArrayCrdtCounter;
import io.mdt.crdt.MapCrdtCounter;
import io.mdt.types.counter.PCounter;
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

    @Param({"MDT", "MDT_VIEW", "ATOMIC_LONG", "LONG_ADDER", "STRIPED_COUNTER", "LOCK", "MAP_CRDT", "ARRAY_CRDT"})
    public Contender contender;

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
            case MDT_VIEW -> {
                PCounter counter = PCounter.create(policy);
                yield new Subject(() -> incrementOf(counter.local()), counter::sum);
            }
            case ATOMIC_LONG -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> counter.getAndIncrement(), counter::get);
            }
            case LONG_ADDER -> {
                LongAdder counter = new LongAdder();
                yield Subject.of(blackhole -> counter.increment(), counter::sum);
            }
            case STRIPED_COUNTER -> {
                Counter counter = CountersFactory.createFixedSizeStripedCounter(threads * STRIPES_PER_THREAD);
                yield Subject.of(blackhole -> counter.inc(), counter::get);
            }
            case LOCK -> {
                LockedCounter counter = new LockedCounter();
                yield Subject.of(blackhole -> counter.add(1), () -> counter.add(0));
            }
            case MAP_CRDT -> {
                MapCrdtCounter counter = MapCrdtCounter.create(policy);
                yield Subject.of(blackhole -> counter.weakIncrement(), counter::sum);
            }
            case ARRAY_CRDT -> {
                ArrayCrdtCounter counter = ArrayCrdtCounter.create(threads, policy);
                yield Subject.of(blackhole -> counter.weakIncrement(), counter::sum);
            }
            default -> throw contender.unsupported();
        };
    }

    private static Increment incrementOf(PCounter.View view) {
        return blackhole -> view.weakIncrement();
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
