package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FirstStepsTest {
    @Test
    void servesWhatTheLimitAllows() throws Exception {
        // A slow run may gain a token.
        assertThat(Long.valueOf(Console.linesPrintedBy(FirstSteps::main).get(0)))
                .isBetween(990L, 1004L);
    }
}
