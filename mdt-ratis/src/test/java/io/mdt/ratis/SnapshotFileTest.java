package io.mdt.ratis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.ratis.server.protocol.TermIndex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotFileTest {
    private static final TermIndex POSITION = TermIndex.valueOf(3, 17);
    private static final String STATE = "[5, -9] 12 {42=1}";

    @TempDir
    Path folder;

    @Test
    void versionOneLoadsAndIsWhatIsWritten() throws IOException {
        Ledger ledger = load(versionOne());
        Path written = folder.resolve("written");
        SnapshotFile.write(written, POSITION, ledger);

        assertThat(ledger.runAlone("dump")).isEqualTo(STATE);
        assertThat(written).hasBinaryContent(versionOne());
    }

    @Test
    void everyCutIsRefusedByName() throws IOException {
        byte[] whole = versionOne();
        for (int length = 0; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), "cut short");
        }
        assertRefused(Arrays.copyOf(whole, whole.length + 1), "damaged");
    }

    @Test
    void everyChangedByteIsRefusedByName() throws IOException {
        for (int index = 0; index < versionOne().length; index++) {
            byte[] damaged = versionOne();
            damaged[index] ^= 1;
            assertRefused(damaged, "the snapshot");
        }
    }

    @Test
    void newerVersionIsRefusedByName() throws IOException {
        assertRefused(ByteBuffer.wrap(versionOne()).putInt(4, 2).array(), "format version 2");
    }

    @Test
    void serviceThatFailsLeavesNoFile() {
        ReplicatedService<?> failing = (ReplicatedService<?>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ReplicatedService.class}, (proxy, method, arguments) -> {
                    throw new IOException("planned");
                });

        assertThatThrownBy(() -> SnapshotFile.write(folder.resolve("snapshot"), POSITION, failing))
                .hasMessage("planned");
        assertThat(folder).isEmptyDirectory();
    }

    private void assertRefused(byte[] content, String fault) {
        assertThatThrownBy(() -> load(content))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("snapshot.3_17", fault);
    }

    private Ledger load(byte[] content) throws IOException {
        Ledger ledger = new Ledger();
        SnapshotFile.read(Files.write(folder.resolve("snapshot.3_17"), content), POSITION, ledger);
        return ledger;
    }

    private static byte[] versionOne() throws IOException {
        try (InputStream stored = SnapshotFileTest.class.getResourceAsStream("version-1.snapshot")) {
            return stored.readAllBytes();
        }
    }
}
