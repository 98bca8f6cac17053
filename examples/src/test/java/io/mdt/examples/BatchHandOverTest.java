package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BatchHandOverTest {
    @Test
    void everyNumberArrivesOnce() throws Exception {
        assertThat(Console.linesPrintedBy(BatchHandOver::main)).containsExactly("5000050000");
    }
}
