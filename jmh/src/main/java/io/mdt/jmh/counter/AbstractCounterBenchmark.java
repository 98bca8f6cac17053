package io.mdt.jmh.counter;

import io.mdt.jmh.common.AbstractBenchmark;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;

/** The loop and the check of all counter benchmarks. An operation is one increment. */
public abstract class AbstractCounterBenchmark extends AbstractBenchmark {
    private static final int BATCH = 8192;

    /** Counted by the batch, because counting each increment would cost more than a weak increment does. */
    private final LongAdder batches = new LongAdder();

    /**
     * Never changes. Like the flag in JMH's own loop it is volatile, so that the JIT can neither fold consecutive
     * increments into one, nor coarsen a lock, nor hoist the look-up of a view out of the loop.
     */
    private volatile int batch = BATCH;

    private Subject subject;

    /** Adds one to a counter, and hands whatever it reads to the blackhole. */
    interface Increment {
        void apply(Blackhole blackhole);
    }

    /** A counter under measurement: how the calling thread increments it, and its exact read. */
    record Subject(Supplier<Increment> incrementOfThisThread, LongSupplier total) {
        static Subject of(Increment increment, LongSupplier total) {
            return new Subject(() -> increment, total);
        }
    }

    abstract Subject createSubject(int threads);

    void checkCounter(long increments, long total) {
        checkTotal("increments", increments, total);
    }

    @Setup
    public void setUp(BenchmarkParams params) {
        subject = createSubject(params.getThreads());
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void increment(Blackhole blackhole) {
        Increment increment = subject.incrementOfThisThread().get();
        for (int i = 0; i < batch; i++) {
            increment.apply(blackhole);
        }
        batches.increment();
    }

    @TearDown
    public void checkIncrements() {
        checkCounter(batches.sum() * BATCH, subject.total().getAsLong());
    }
}
