package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QuickStartTest {
    @Test
    void sumHoldsEveryIncrementOfEveryThread() throws Exception {
        assertThat(Console.linesPrintedBy(QuickStart::main)).containsExactly("4000000");
    }
}
