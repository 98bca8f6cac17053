package io.mdt.runtime.keyed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Which CPUs share which caches, as far as Linux shows it in the folder {@code root}. */
record CacheTopology(Path root) {
    static final CacheTopology SYSTEM = new CacheTopology(Path.of("/sys/devices/system/cpu"));
    /** The CPU of a worker that is not pinned. */
    static final int UNPINNED = -1;

    /** Returns the other workers, nearest first. Those that are equally near come in turn, starting behind this one. */
    int[] othersByDistance(int worker, int[] cpus) {
        int[] distances =
                IntStream.of(cpus).map(cpu -> distance(cpus[worker], cpu)).toArray();
        return IntStream.range(1, cpus.length)
                .mapToObj(step -> (worker + step) % cpus.length)
                .sorted(Comparator.comparingInt(other -> distances[other]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns the level of the nearest cache that the two share. */
    private int distance(int cpu, int otherCpu) {
        int nearest = Integer.MAX_VALUE;
        try {
            for (int index = 0; ; index++) {
                Path cache = root.resolve("cpu" + cpu + "/cache/index" + index);
                if (lists(Files.readString(cache.resolve("shared_cpu_list")).strip(), otherCpu)) {
                    String level = Files.readString(cache.resolve("level"));
                    nearest = Math.min(nearest, Integer.parseInt(level.strip()));
                }
            }
        } catch (IOException | NumberFormatException noMoreCaches) {
            // The order is only an optimization, so a cache that cannot be read counts as none.
            return nearest;
        }
    }

    /** Returns whether a list such as "0-3,8" includes the CPU. */
    private static boolean lists(String cpuList, int cpu) {
        for (String range : cpuList.split(",", -1)) {
            String[] ends = range.split("-", -1);
            if (Integer.parseInt(ends[0]) <= cpu && cpu <= Integer.parseInt(ends[ends.length - 1])) {
                return true;
            }
        }
        return false;
    }
}
