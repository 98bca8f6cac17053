package io.mdt.jmh.report;

import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A contender at every merge interval and thread count.
 *
 * @param workloads the workload for a thread count
 * @param levels the contenders that have no interval, the synchronized version first; they run once per thread count
 */
public record Sweep(
        String title,
        IntFunction<Workload> workloads,
        Contender ours,
        List<Contender> levels,
        List<Integer> threadCounts)
        implements Row {
    public static final List<Integer> INTERVALS = List.of(1, 8, 64, 512, 4096, 32_768);

    Trial point(int threads, int interval) {
        return new Trial(workloads.apply(threads).every(interval), ours);
    }

    Trial level(int threads, Contender contender) {
        return new Trial(workloads.apply(threads), contender);
    }

    @Override
    public List<Trial> trials() {
        List<Trial> trials = new ArrayList<>();
        for (int threads : threadCounts) {
            INTERVALS.forEach(interval -> trials.add(point(threads, interval)));
            levels.forEach(contender -> trials.add(level(threads, contender)));
        }
        return trials;
    }
}
