package io.mdt.jmh;

import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.BagBenchmark;
import io.mdt.jmh.workload.BoundedCounterBenchmark;
import io.mdt.jmh.workload.BoundedQueueBenchmark;
import io.mdt.jmh.workload.CacheLineBenchmark;
import io.mdt.jmh.workload.CounterMapBenchmark;
import io.mdt.jmh.workload.CounterMergeBenchmark;
import io.mdt.jmh.workload.CounterReadBenchmark;
import io.mdt.jmh.workload.CounterStrongBenchmark;
import io.mdt.jmh.workload.CounterSumBenchmark;
import io.mdt.jmh.workload.CounterWeakBenchmark;
import io.mdt.jmh.workload.HistogramBenchmark;
import io.mdt.jmh.workload.QueueBatchBenchmark;
import io.mdt.jmh.workload.QueueDrainBenchmark;
import io.mdt.jmh.workload.QueueStrongBenchmark;
import io.mdt.jmh.workload.RaceBenchmark;
import io.mdt.jmh.workload.SearchBenchmark;
import io.mdt.jmh.workload.SetBenchmark;
import io.mdt.jmh.workload.StatsBenchmark;
import io.mdt.jmh.workload.TreeBenchmark;
import io.mdt.jmh.workload.ValueBenchmark;
import io.mdt.jmh.workload.VirtualThreadsBenchmark;
import io.mdt.jmh.workload.VoteBenchmark;

/** Each benchmark at the settings on which its type is judged. Rows on equal workloads share their trials. */
final class Workloads {
    private static final int INTERVAL = 4096;
    private static final int QUEUE_INTERVAL = 256;
    private static final int SET_INTERVAL = 8192;
    private static final int LONG_INTERVAL = 1_000_000;

    static final Workload INCREMENT = Workload.of(CounterWeakBenchmark.class).every(INTERVAL);
    static final Workload INCREMENT_AND_READ =
            Workload.of(CounterReadBenchmark.class).every(INTERVAL);
    static final Workload INCREMENT_AND_SUM =
            Workload.of(CounterSumBenchmark.class).every(INTERVAL);
    static final Workload STRONG_INCREMENT = Workload.of(CounterStrongBenchmark.class);
    static final Workload BOUNDED = Workload.of(BoundedCounterBenchmark.class).every(INTERVAL);
    static final Workload BAG = Workload.of(BagBenchmark.class).every(INTERVAL);
    static final Workload QUEUE_BATCH = Workload.of(QueueBatchBenchmark.class).every(QUEUE_INTERVAL);
    static final Workload QUEUE_DRAIN = Workload.of(QueueDrainBenchmark.class).every(QUEUE_INTERVAL);
    static final Workload QUEUE_STRONG = Workload.of(QueueStrongBenchmark.class);
    static final Workload VOTE = Workload.of(VoteBenchmark.class).every(INTERVAL);
    static final Workload VIRTUAL_THREADS =
            Workload.of(VirtualThreadsBenchmark.class).on(1).every(INTERVAL);
    static final Workload SEARCH =
            Workload.of(SearchBenchmark.class).on(1).every(QUEUE_INTERVAL).with("workers", 2);
    static final Workload MERGE = Workload.of(CounterMergeBenchmark.class).on(1);
    static final Workload CACHE_LINE = Workload.of(CacheLineBenchmark.class).on(1);
    static final Workload HISTOGRAM = Workload.of(HistogramBenchmark.class).every(LONG_INTERVAL);
    static final Workload STATS = Workload.of(StatsBenchmark.class).every(INTERVAL);
    static final Workload VALUE = Workload.of(ValueBenchmark.class).every(INTERVAL);
    static final Workload BOUNDED_QUEUE =
            Workload.of(BoundedQueueBenchmark.class).every(QUEUE_INTERVAL);
    static final Workload TREE = Workload.of(TreeBenchmark.class).on(1).with("workers", 2);

    private Workloads() {}

    static Workload words(int keys) {
        return Workload.of(CounterMapBenchmark.class).every(LONG_INTERVAL).with("keys", keys);
    }

    static Workload set(int updatePercent) {
        return Workload.of(SetBenchmark.class).every(SET_INTERVAL).with("updatePercent", updatePercent);
    }

    static Workload race(int workers) {
        return Workload.of(RaceBenchmark.class).on(1).every(INTERVAL).with("workers", workers);
    }
}
