package io.mdt.jmh.limit;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The limits' rows. */
public final class LimitRows {
    private static final int POOL_THREADS = 200;
    private static final Workload PERMITS = Workload.of(PermitsBenchmark.class).with("permits", 1000);
    private static final Workload GRANTS = Workload.of(RateLimitBenchmark.class).with("perSecond", 1_000_000_000);
    private static final Workload REFUSALS = GRANTS.with("perSecond", 1000);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("1,000 permits", PERMITS),
            Comparison.of("1,000 permits, 200 threads", PERMITS.with("workers", POOL_THREADS)),
            Comparison.of("4 permits, 200 threads", PERMITS.with("permits", 4).with("workers", POOL_THREADS)),
            Comparison.of("rate limit, granting", GRANTS),
            Comparison.of("rate limit, granting, 200 threads", GRANTS.with("workers", POOL_THREADS)),
            Comparison.of("rate limit, granting, a burst of 50", GRANTS.with("burst", 50)),
            Comparison.of("rate limit, refusing", REFUSALS),
            Comparison.of("rate limit, refusing, 200 threads", REFUSALS.with("workers", POOL_THREADS)));

    private LimitRows() {}
}
