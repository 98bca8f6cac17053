package io.mdt.jmh.limit;

import io.github.bucket4j.Bucket;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.types.limit.RateLimiter;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A pool's workers ask one limiter for a permit, and never wait. An operation is one answer. At a billion a second nearly
 * all are grants, and at a thousand nearly all refusals. Guava's burst is always a second's worth.
 */
public class RateLimitBenchmark extends AbstractProgramBenchmark {
    private static final int REQUESTS = 400_000;
    private static final Duration SECOND = Duration.ofSeconds(1);

    @Param({MDT, "Guava", "Bucket4j", "Resilience4j"})
    public String contender;

    /** The requests in a round. */
    @Param("" + REQUESTS)
    public int size;

    @Param({"1000", "1000000000"})
    public int perSecond;

    /** If zero, it is a second's worth. */
    @Param("0")
    public int burst;

    private BooleanSupplier limiter;
    private long start;
    private long granted;

    @Setup
    public void setUp() {
        start = System.nanoTime();
        int most = burst == 0 ? perSecond : burst;
        limiter = switch (contender) {
            case MDT -> RateLimiter.builder(perSecond, SECOND).burst(most).build()::tryAcquire;
            case "Guava" -> com.google.common.util.concurrent.RateLimiter.create(perSecond)::tryAcquire;
            case "Bucket4j" -> {
                Bucket bucket = Bucket.builder()
                        .addLimit(limit -> limit.capacity(most).refillGreedy(perSecond, SECOND))
                        .build();
                yield () -> bucket.tryConsume(1);
            }
            case "Resilience4j" -> resilience4j();
            default -> throw unknown(contender);
        };
    }

    /** It has windows in place of a bucket, and its burst is a window's worth. */
    private BooleanSupplier resilience4j() {
        RateLimiterConfig config = RateLimiterConfig.custom()
                .limitForPeriod(perSecond)
                .limitRefreshPeriod(SECOND)
                .timeoutDuration(Duration.ZERO)
                .build();
        return io.github.resilience4j.ratelimiter.RateLimiter.of("benchmark", config)::acquirePermission;
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void ask() throws InterruptedException, ExecutionException {
        granted += sumOverWorkers(worker -> {
            long grants = 0;
            for (int left = size / workers; left > 0; left--) {
                grants += limiter.getAsBoolean() ? 1 : 0;
            }
            return grants;
        });
    }

    @TearDown
    public void checkGrants() {
        double allowed = perSecond * (1 + (System.nanoTime() - start) / 1e9);
        if (granted == 0 || granted > allowed) {
            throw new IllegalStateException("wrong total of grants: " + granted + ", where the limit is " + allowed);
        }
    }
}
