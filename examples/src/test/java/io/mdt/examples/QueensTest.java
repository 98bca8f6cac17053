package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QueensTest {
    @Test
    void findsEverySolutionOnce() throws Exception {
        assertThat(Console.linesPrintedBy(Queens::main)).containsExactly("724 solutions");
    }
}
