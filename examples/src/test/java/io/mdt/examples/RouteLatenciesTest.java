package io.mdt.examples;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RouteLatenciesTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final RouteLatencies latencies = new RouteLatencies(registry, List.of("/search", "/login", "/unused"));

    @Test
    void theRegistrySeesEveryRequestWithoutAnExport() {
        for (int round = 1; round <= 2; round++) {
            IntStream.range(0, 1_000)
                    .parallel()
                    .forEach(request -> latencies.onRequest(request % 10 == 0 ? "/login" : "/search", 2_000_000));

            assertThat(timer("/search").count()).isEqualTo(900.0 * round);
            assertThat(timer("/login").totalTime(MILLISECONDS)).isEqualTo(200.0 * round);
        }
        assertThat(timer("/unused").count()).isZero();
    }

    private FunctionTimer timer(String route) {
        return registry.get("latency").tag("route", route).functionTimer();
    }
}
