package io.mdt.jmh.value;

import io.mdt.jmh.common.AbstractBenchmark;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * The loop and the check of the benchmarks in which threads record values in one object. An operation is one value. The
 * values are log-normal, as latencies tend to be.
 */
public abstract class AbstractRecordingBenchmark extends AbstractBenchmark {
    static final int BATCH = 8192;
    static final long HIGHEST_VALUE = 10_000_000;

    private static final long MEDIAN_VALUE = 1000;

    private final long[] values = createValues();
    private final LongAdder batches = new LongAdder();

    /** Never changes. Volatile, so that the JIT can neither coarsen a lock nor hoist the look-up of a view. */
    private volatile int batch = BATCH;

    private Subject subject;

    /**
     * An object under measurement.
     *
     * @param afterBatch what the first thread does after each of its batches, in the measured time
     * @param check fails unless the object agrees with the statistics of all that was recorded
     */
    record Subject(LongConsumer recorder, Runnable afterBatch, Consumer<LongSummaryStatistics> check) {
        static Subject of(LongConsumer recorder, Consumer<LongSummaryStatistics> check) {
            return new Subject(recorder, () -> {}, check);
        }
    }

    abstract Subject createSubject();

    @Setup
    public void setUp() {
        subject = createSubject();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void recordValues(ThreadParams thread) {
        LongConsumer recorder = subject.recorder();
        for (int i = 0; i < batch; i++) {
            recorder.accept(values[i]);
        }
        if (thread.getThreadIndex() == 0) {
            subject.afterBatch().run();
        }
        batches.increment();
    }

    @TearDown
    public void checkValues() {
        LongSummaryStatistics once = Arrays.stream(values).summaryStatistics();
        long times = batches.sum();
        subject.check()
                .accept(new LongSummaryStatistics(times * BATCH, once.getMin(), once.getMax(), times * once.getSum()));
    }

    private static long[] createValues() {
        RandomGenerator random = new SplittableRandom(0);
        return LongStream.generate(() -> Math.round(MEDIAN_VALUE * Math.exp(random.nextGaussian())))
                .filter(value -> value <= HIGHEST_VALUE)
                .limit(BATCH)
                .toArray();
    }
}
