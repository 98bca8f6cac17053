package io.mdt.jmh;

import static io.mdt.jmh.workload.Contender.HASH_BUCKETS;
import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.MDT_HYBRID;
import static io.mdt.jmh.workload.Contender.MDT_NO_PENALTY;
import static io.mdt.jmh.workload.Contender.MDT_PINNED;
import static io.mdt.jmh.workload.Contender.MDT_SENDER_INITIATED;
import static io.mdt.jmh.workload.Contender.MDT_SHARED_QUEUE;
import static io.mdt.jmh.workload.Contender.SEQUENTIAL_EXECUTORS;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Duel;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import io.mdt.jmh.workload.keyed.AbstractKeyedBenchmark;
import io.mdt.jmh.workload.keyed.BatchingBenchmark;
import io.mdt.jmh.workload.keyed.BatchingDuelBenchmark;
import io.mdt.jmh.workload.keyed.CacheEfficientBenchmark;
import io.mdt.jmh.workload.keyed.PenaltyBenchmark;
import io.mdt.jmh.workload.keyed.TinyTasksBenchmark;
import io.mdt.jmh.workload.keyed.TinyTasksDuelBenchmark;
import io.mdt.jmh.workload.keyed.UnbalancedBenchmark;
import java.util.ArrayList;
import java.util.List;

/** The rows of the keyed executor. */
final class KeyedSection {
    private static final List<Integer> BATCH_SIZES = List.of(1, 10, 100);
    private static final List<Contender> OTHER_BALANCINGS =
            List.of(MDT_SHARED_QUEUE, MDT_PINNED, MDT_SENDER_INITIATED, MDT_HYBRID);

    private static final Workload TINY_TASKS = onTwoWorkers(TinyTasksBenchmark.class);
    private static final Comparison UNIFORM = againstRivals("uniform keys", TINY_TASKS.with("zipf", 0));
    private static final Comparison ZIPF = againstRivals("Zipf keys", TINY_TASKS.with("zipf", 1));
    private static final Comparison UNBALANCED = againstRivals("unbalanced", onTwoWorkers(UnbalancedBenchmark.class));
    private static final Comparison PENALTY = againstRivals("penalty", onTwoWorkers(PenaltyBenchmark.class));
    private static final Comparison CACHE_EFFICIENT =
            againstRivals("cache-efficient", onTwoWorkers(CacheEfficientBenchmark.class));

    private KeyedSection() {}

    static List<Comparison> rows() {
        List<Comparison> defaults = new ArrayList<>(List.of(UNIFORM, ZIPF, UNBALANCED, PENALTY, CACHE_EFFICIENT));
        BATCH_SIZES.forEach(batchSize -> defaults.add(batching(batchSize)));

        List<Comparison> rows = new ArrayList<>(defaults);
        rows.add(against(UNBALANCED, "hash buckets", HASH_BUCKETS));
        rows.add(against(PENALTY, "no penalty", MDT_NO_PENALTY));
        defaults.forEach(row -> rows.add(against(row, "pinned keys", MDT_PINNED)));
        for (Comparison row : List.of(UNIFORM, ZIPF, UNBALANCED)) {
            for (Contender balancing : OTHER_BALANCINGS) {
                rows.add(againstRivals(row.title() + ": " + balancing.label(), row.workload())
                        .by(balancing));
            }
        }
        return rows;
    }

    /** Returns what stealing costs on the workloads where it has nothing to gain, and a control for each benchmark. */
    static List<Duel> duels() {
        Workload uniform = Workload.of(TinyTasksDuelBenchmark.class).on(1).with("zipf", 0);
        Workload ring = Workload.of(BatchingDuelBenchmark.class).on(1);
        List<Duel> duels = new ArrayList<>();
        duels.add(new Duel(UNIFORM.title(), new Trial(uniform, MDT_PINNED)));
        duels.add(new Duel(ZIPF.title(), new Trial(uniform.with("zipf", 1), MDT_PINNED)));
        for (int batchSize : BATCH_SIZES) {
            duels.add(new Duel("batches of " + batchSize, new Trial(ring.with("batchSize", batchSize), MDT_PINNED)));
        }
        duels.add(new Duel("control: uniform keys", new Trial(uniform, MDT)));
        duels.add(new Duel("control: batches of 10", new Trial(ring.with("batchSize", 10), MDT)));
        return duels;
    }

    private static Comparison batching(int batchSize) {
        return againstRivals(
                "batches of " + batchSize, onTwoWorkers(BatchingBenchmark.class).with("batchSize", batchSize));
    }

    private static Workload onTwoWorkers(Class<? extends AbstractKeyedBenchmark> benchmark) {
        return Workload.of(benchmark).on(1).with("workers", 2);
    }

    private static Comparison againstRivals(String title, Workload workload) {
        return Comparison.of(title, workload, SEQUENTIAL_EXECUTORS, HASH_BUCKETS);
    }

    private static Comparison against(Comparison row, String name, Contender rival) {
        return Comparison.of(row.title() + " against " + name, row.workload(), rival);
    }
}
