package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReplicaTest {
    @Test
    void bothReplicasReplyAsOneThreadWould() throws Exception {
        String replies = "[ok, ok, ok, is 3, is 3, ok, was 4, ok, is 1]";
        assertThat(Console.linesPrintedBy(Replica::main))
                .containsExactly("2 workers: " + replies, "4 workers: " + replies);
    }
}
