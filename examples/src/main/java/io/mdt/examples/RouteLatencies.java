package io.mdt.examples;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.AccumulatorMap;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collection;
import java.util.LongSummaryStatistics;

/** Records latencies by route. The registry reads them whenever it publishes, so nothing has to call an export. */
public final class RouteLatencies {
    private final AccumulatorMap<String, LongSummaryStatistics> byRoute =
            AccumulatorMap.create(LongSummaryStatistics::new, LongSummaryStatistics::combine, MergePolicy.shared());

    /** The registry holds this object weakly, so keep it in a field. */
    public RouteLatencies(MeterRegistry registry, Collection<String> routes) {
        for (String route : routes) {
            FunctionTimer.builder(
                            "latency",
                            this,
                            latencies -> latencies.of(route).getCount(),
                            latencies -> (double) latencies.of(route).getSum(),
                            NANOSECONDS)
                    .tag("route", route)
                    .register(registry);
        }
    }

    public void onRequest(String route, long nanos) {
        byRoute.weakUpdate(route, statistics -> statistics.accept(nanos));
    }

    private LongSummaryStatistics of(String route) {
        return byRoute.snapshot().getOrDefault(route, new LongSummaryStatistics());
    }
}
