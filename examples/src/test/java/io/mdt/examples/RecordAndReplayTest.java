package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecordAndReplayTest {
    @Test
    void theReplayEqualsTheRecording() throws Exception {
        assertThat(Console.linesPrintedBy(RecordAndReplay::main))
                .containsExactly("400 readings, equal in the replay: true");
    }
}
