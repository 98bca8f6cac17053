package io.mdt.runtime.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTopologyTest {
    @TempDir
    Path root;

    @Test
    void workersThatShareANearerCacheComeFirst() throws IOException {
        addCache(0, 0, "1", "0,8");
        addCache(0, 1, "2", "0-1,8-9");
        addCache(0, 2, "3", "0-3,8-11");

        assertThat(othersOf(0, 0, 4, 11, 1, 8)).containsExactly(4, 3, 2, 1);
    }

    @Test
    void equallyNearWorkersComeInTurn() throws IOException {
        addCache(2, 0, "3", "0-3");

        assertThat(othersOf(2, 0, 1, 2, 3)).containsExactly(3, 0, 1);
    }

    @Test
    void unpinnedWorkerIsFarFromAll() throws IOException {
        addCache(0, 0, "2", "0-3");

        assertThat(othersOf(0, 0, CacheTopology.UNPINNED, 1)).containsExactly(2, 1);
        assertThat(othersOf(1, 0, CacheTopology.UNPINNED, 1)).containsExactly(2, 0);
    }

    @Test
    void systemThatShowsNoCachesGivesTurns() {
        assertThat(othersOf(1, 0, 1, 2)).containsExactly(2, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "all", "2-", "-"})
    void unreadableListGivesTurns(String cpuList) throws IOException {
        addCache(0, 0, "1", cpuList);

        assertThat(othersOf(0, 0, 1, 2)).containsExactly(1, 2);
    }

    private int[] othersOf(int worker, int... cpus) {
        return new CacheTopology(root).othersByDistance(worker, cpus);
    }

    private void addCache(int cpu, int index, String level, String cpuList) throws IOException {
        Path cache = Files.createDirectories(root.resolve("cpu" + cpu + "/cache/index" + index));
        Files.writeString(cache.resolve("level"), level + "\n");
        Files.writeString(cache.resolve("shared_cpu_list"), cpuList + "\n");
    }
}
