package io.mdt.jmh.report;

import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A contender at every merge interval and thread count. All others run once for each thread count.
 *
 * @param workloads the workload for a thread count
 */
public record Sweep(String title, IntFunction<Workload> workloads, String ours, List<Integer> threadCounts)
        implements Row {
    static final List<Integer> INTERVALS = List.of(1, 8, 64, 512, 4096, 32_768);

    Trial point(int threads, int interval) {
        return new Trial(workloads.apply(threads).every(interval), ours);
    }

    List<Trial> others(int threads) {
        return workloads.apply(threads).others();
    }

    Trial fastestRival(int threads, Results results) {
        return Comparison.of(title, workloads.apply(threads)).bestRival(results);
    }

    @Override
    public List<Trial> trials() {
        List<Trial> trials = new ArrayList<>();
        for (int threads : threadCounts) {
            INTERVALS.forEach(interval -> trials.add(point(threads, interval)));
            trials.addAll(others(threads));
        }
        return trials;
    }
}
