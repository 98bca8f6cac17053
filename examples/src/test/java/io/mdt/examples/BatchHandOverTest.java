package io.mdt.examples;

import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.assertThat;

class BatchHandOverTest {
    @Test
    void everyNumberArrivesOnce() throws Exception {
        assertThat(Console.linesPrintedBy(BatchHandOver::main)).containsExactly("5000050000");
    }
}
