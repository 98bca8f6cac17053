package io.mdt.examples;

import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.assertThat;

class FirstStepsTest {
    @Test
    void servesWhatTheLimitAllows() throws Exception {
        // A slow run may gain a token.
        assertThat(Long.valueOf(Console.linesPrintedBy(FirstSteps::main).get(0))).isBetween(990L, 1004L);
    }
}
