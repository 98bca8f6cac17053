package io.mdt.runtime.keyed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Which CPUs share which caches, as far as the system shows it. */
final class CacheTopology {
    /** Where Linux shows it. */
    static final CacheTopology SYSTEM = new CacheTopology(Path.of("/sys/devices/system/cpu"));

    /** The CPU of a worker that is not pinned. */
    static final int UNPINNED = -1;

    private static final int FAR = Integer.MAX_VALUE;

    private final Path root;

    CacheTopology(Path root) {
        this.root = root;
    }

    /** Returns the other workers, nearest first. Those that are equally near come in turn, starting behind this one. */
    List<Integer> othersByDistance(int worker, int[] cpus) {
        int[] distances =
                IntStream.of(cpus).map(cpu -> distance(cpus[worker], cpu)).toArray();
        return IntStream.range(1, cpus.length)
                .mapToObj(step -> (worker + step) % cpus.length)
                .sorted(Comparator.comparingInt(other -> distances[other]))
                .toList();
    }

    /** Returns the level of the nearest cache that the two share. */
    private int distance(int cpu, int otherCpu) {
        if (cpu < 0 || otherCpu < 0) {
            return FAR;
        }
        int nearest = FAR;
        try {
            for (int index = 0; Files.isDirectory(cache(cpu, index)); index++) {
                if (lists(read(cache(cpu, index), "shared_cpu_list"), otherCpu)) {
                    nearest = Math.min(nearest, Integer.parseInt(read(cache(cpu, index), "level")));
                }
            }
            return nearest;
        } catch (IOException | NumberFormatException unreadable) {
            // The order is only an optimization.
            return FAR;
        }
    }

    private Path cache(int cpu, int index) {
        return root.resolve("cpu" + cpu).resolve("cache").resolve("index" + index);
    }

    private static String read(Path directory, String file) throws IOException {
        return Files.readString(directory.resolve(file)).strip();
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
