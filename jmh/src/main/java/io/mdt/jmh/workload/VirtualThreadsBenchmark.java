package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import java.lang.reflect.Method;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Threads;

/**
 * A whole program: a million virtual threads increment one counter ten times each, and then its sum is taken. An
 * operation is one increment. It needs Java 21.
 */
@Threads(1)
public class VirtualThreadsBenchmark extends AbstractBenchmark {
    private static final int VIRTUAL_THREADS = 1_000_000;
    private static final int INCREMENTS_EACH = 10;
    private static final int FIRST_JAVA_WITH_VIRTUAL_THREADS = 21;

    @Param({"MDT", "LONG_ADDER"})
    public Contender contender;

    @Param("4096")
    public int interval;

    /** The number of virtual threads. */
    @Param("" + VIRTUAL_THREADS)
    public int size;

    private ThreadFactory virtualThreads;

    /** Returns whether this JVM has virtual threads. */
    public static boolean isSupported() {
        return Runtime.version().feature() >= FIRST_JAVA_WITH_VIRTUAL_THREADS;
    }

    /** Uses reflection, because this module is compiled for Java 17. */
    @Setup
    public void setUp() throws ReflectiveOperationException {
        if (!isSupported()) {
            throw new UnsupportedOperationException("virtual threads need Java " + FIRST_JAVA_WITH_VIRTUAL_THREADS);
        }
        Method ofVirtual = Thread.class.getMethod("ofVirtual");
        Method factory = ofVirtual.getReturnType().getMethod("factory");
        virtualThreads = (ThreadFactory) factory.invoke(ofVirtual.invoke(null));
    }

    @Benchmark
    @OperationsPerInvocation(VIRTUAL_THREADS * INCREMENTS_EACH)
    public void count() throws InterruptedException {
        switch (contender) {
            case MDT -> {
                PCounter counter = PCounter.create(MergePolicy.every(interval));
                countWith(counter::weakIncrement, counter::sum);
            }
            case LONG_ADDER -> {
                LongAdder counter = new LongAdder();
                countWith(counter::increment, counter::sum);
            }
            default -> throw contender.unsupported();
        }
    }

    private void countWith(Runnable increment, LongSupplier sum) throws InterruptedException {
        CountDownLatch finished = new CountDownLatch(size);
        Runnable task = () -> {
            try {
                for (int i = 0; i < INCREMENTS_EACH; i++) {
                    increment.run();
                }
            } finally {
                finished.countDown();
            }
        };
        for (int i = 0; i < size; i++) {
            virtualThreads.newThread(task).start();
        }
        finished.await();
        checkTotal("increments", (long) size * INCREMENTS_EACH, sum.getAsLong());
    }
}
