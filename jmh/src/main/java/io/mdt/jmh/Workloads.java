package io.mdt.jmh;

import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.BagBenchmark;
import io.mdt.jmh.workload.BoundedCounterBenchmark;
import io.mdt.jmh.workload.CacheLineBenchmark;
import io.mdt.jmh.workload.CounterMergeBenchmark;
import io.mdt.jmh.workload.CounterReadBenchmark;
import io.mdt.jmh.workload.CounterStrongBenchmark;
import io.mdt.jmh.workload.CounterSumBenchmark;
import io.mdt.jmh.workload.CounterWeakBenchmark;
import io.mdt.jmh.workload.QueueBatchBenchmark;
import io.mdt.jmh.workload.QueueDrainBenchmark;
import io.mdt.jmh.workload.QueueStrongBenchmark;
import io.mdt.jmh.workload.RaceBenchmark;
import io.mdt.jmh.workload.SearchBenchmark;
import io.mdt.jmh.workload.SetBenchmark;
import io.mdt.jmh.workload.VirtualThreadsBenchmark;
import io.mdt.jmh.workload.VoteBenchmark;

/** Each benchmark at the settings on which its type is judged. Rows on equal workloads share their trials. */
final class Workloads {
    private static final int INTERVAL = 4096;
    private static final int QUEUE_INTERVAL = 256;
    private static final int SET_INTERVAL = 8192;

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

    private Workloads() {}

    static Workload set(int updatePercent) {
        return Workload.of(SetBenchmark.class).every(SET_INTERVAL).with("updatePercent", updatePercent);
    }

    static Workload race(int workers) {
        return Workload.of(RaceBenchmark.class).on(1).every(INTERVAL).with("workers", workers);
    }
}
