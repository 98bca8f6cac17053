package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MicrometerExportTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final MicrometerExport server = new MicrometerExport(registry);

    @Test
    void theRegistrySeesEveryRequestOnceOverSeveralExports() {
        for (int export = 0; export < 3; export++) {
            IntStream.range(0, 1000).parallel().forEach(request -> server.onRequest(request % 10 == 0 ? 404 : 200));
            server.exportResponses();
        }

        assertThat(registry.get("requests").functionCounter().count()).isEqualTo(3000);
        assertThat(registry.get("responses").tag("status", "200").counter().count())
                .isEqualTo(2700);
        assertThat(registry.get("responses").tag("status", "404").counter().count())
                .isEqualTo(300);
    }
}
