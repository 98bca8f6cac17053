package io.mdt.jmh.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HostTest {
    @Test
    void aProcessorIsNamedWithItsFamilyIfItHasAName() {
        assertThat(Host.processorIn(List.of("cpu family\t: 25", "model\t\t: 1", "model name\t: AMD EPYC")))
                .hasValue("AMD EPYC (family 25)");
        assertThat(Host.processorIn(List.of("CPU architecture: 8"))).isEmpty();
    }
}
