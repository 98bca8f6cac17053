package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LatenciesTest {
    @Test
    void bothSummariesDescribeTheSamples() throws Exception {
        assertThat(Console.linesPrintedBy(Latencies::main))
                .containsExactly("99th percentile: 990", "mean: 500.5, maximum: 1000");
    }
}
