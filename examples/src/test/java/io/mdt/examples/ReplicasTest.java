package io.mdt.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mdt.examples.replicas.Replicas;
import io.mdt.examples.replicas.ShardedStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ReplicasTest {
    @Test
    @Tag("thorough")
    void allReplicasHoldTheLastWrites() throws Exception {
        List<String> lines = Console.linesPrintedBy(Replicas::main);

        assertThat(lines.subList(2, lines.size()))
                .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 3)
                        .mapToObj(replica -> "replica-" + replica + ": {k0=96, k1=97, k2=98, k3=99, k4=94, k5=95}")
                        .toList());
    }

    @Test
    void snapshotOfTheStoreReplacesAnotherState() throws IOException {
        ShardedStore source = new ShardedStore();
        ShardedStore target = new ShardedStore();
        source.execute("put \u00e9 a b".getBytes(UTF_8));
        target.execute("put old 1".getBytes(UTF_8));
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();

        source.writeSnapshot(snapshot);
        target.readSnapshot(new ByteArrayInputStream(snapshot.toByteArray()));

        assertThat(target.execute("all".getBytes(UTF_8))).asString(UTF_8).isEqualTo("{\u00e9=a b}");
        assertThatIllegalArgumentException().isThrownBy(() -> target.classify("put k".getBytes(UTF_8)));
    }
}
