package io.mdt.jmh.limit;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.types.limit.Permits;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A pool's workers acquire a permit, waiting if they must, and release it. An operation is one such pair. */
public class PermitsBenchmark extends AbstractProgramBenchmark {
    private static final int PAIRS = 1_000_000;

    @Param({MDT, "Semaphore"})
    public String contender;

    /** The pairs in a round. */
    @Param("" + PAIRS)
    public int size;

    @Param({"4", "1000"})
    public int permits;

    private Pair pair;
    private LongSupplier available;

    private interface Pair {
        void acquireAndRelease() throws InterruptedException;
    }

    @Setup
    public void setUp() {
        switch (contender) {
            case MDT -> {
                Permits limit = Permits.create(permits);
                available = limit::available;
                pair = () -> {
                    limit.acquire();
                    limit.release();
                };
            }
            case "Semaphore" -> {
                Semaphore limit = new Semaphore(permits);
                available = limit::availablePermits;
                pair = () -> {
                    limit.acquire();
                    limit.release();
                };
            }
            default -> throw unknown(contender);
        }
    }

    @Benchmark
    @OperationsPerInvocation(PAIRS)
    public void acquireAndRelease() throws InterruptedException, ExecutionException {
        sumOverWorkers(worker -> {
            for (int left = size / workers; left > 0; left--) {
                pair.acquireAndRelease();
            }
            return 0;
        });
    }

    @TearDown(Level.Iteration)
    public void checkPermits() {
        checkTotal("permits", permits, available.getAsLong());
    }
}
