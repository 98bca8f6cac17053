package io.mdt.jmh.counter;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.Backoff;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/**
 * The cost of moving a cache line between cores. JMH's thread makes a number odd, and a partner makes it even again.
 * An operation is one of these transfers.
 */
@Threads(1)
public class CacheLineBenchmark extends AbstractBenchmark {
    private static final int TRANSFERS = 256;

    @Param("AtomicLong")
    public String contender;

    /** A pair of threads and the cache line that they pass. */
    @State(Scope.Thread)
    public static class Pair {
        private static final long STOP = -1;

        private AtomicLong line;
        private Thread partner;
        private long transfers;

        @Setup(Level.Iteration)
        public void startPartner() {
            AtomicLong passed = new AtomicLong();
            line = passed;
            transfers = 0;
            partner = new Thread(() -> passBack(passed), "cache-line-partner");
            partner.setDaemon(true);
            partner.start();
        }

        @TearDown(Level.Iteration)
        public void stopPartner() throws InterruptedException {
            long total = line.getAndSet(STOP);
            partner.join();
            checkTotal("transfers", transfers, total);
        }

        private static void passBack(AtomicLong line) {
            for (long value = awaitChange(line, 0); value != STOP; value = awaitChange(line, value + 1)) {
                line.setRelease(value + 1);
            }
        }
    }

    @Benchmark
    @OperationsPerInvocation(TRANSFERS)
    public void pass(Pair pair) {
        AtomicLong line = pair.line;
        long value = pair.transfers;
        for (int i = 0; i < TRANSFERS; i += 2) {
            line.setRelease(value + 1);
            value = awaitChange(line, value + 1);
        }
        pair.transfers += TRANSFERS;
    }

    private static long awaitChange(AtomicLong line, long written) {
        long value = line.getAcquire();
        for (int failures = 0; value == written; failures++) {
            Backoff.pause(failures);
            value = line.getAcquire();
        }
        return value;
    }
}
