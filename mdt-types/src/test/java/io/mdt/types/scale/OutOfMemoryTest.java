package io.mdt.types.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.testing.OwnJvm;
import org.junit.jupiter.api.Test;

class OutOfMemoryTest {
    @Test
    void aMergeThatRunsOutOfMemoryLosesAndRepeatsNothing() throws Exception {
        // The flags make the heap small, and usable to its last byte, and keep the JIT from removing allocations.
        String output = OwnJvm.run(
                MergeWithoutMemory.class,
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-XX:MarkSweepDeadRatio=0",
                "-XX:TieredStopAtLevel=1");

        assertThat(output).as("many merges must really have failed").containsPattern("failed merges: \\d{2,}");
    }
}
