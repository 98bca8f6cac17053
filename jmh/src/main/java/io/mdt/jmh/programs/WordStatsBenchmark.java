package io.mdt.jmh.programs;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.AccumulatorMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;

/** Keeps statistics for each word in a new map. Ours is on shared views, and its time includes taking the result. */
public class WordStatsBenchmark extends AbstractWordsBenchmark {
    @Param({MDT, "ConcurrentHashMap.compute"})
    public String contender;

    private Map<String, LongSummaryStatistics> result = Map.of();

    @Benchmark
    @OperationsPerInvocation(WORDS)
    public void record() throws InterruptedException, ExecutionException {
        result = switch (contender) {
            case MDT -> inAccumulatorMap();
            case "ConcurrentHashMap.compute" -> byCompute();
            default -> throw unknown(contender);
        };
    }

    @TearDown(Level.Iteration)
    public void check() {
        checkCounts(
                word -> result.getOrDefault(word, new LongSummaryStatistics()).getSum() / word.length());
    }

    private Map<String, LongSummaryStatistics> inAccumulatorMap() throws InterruptedException, ExecutionException {
        AccumulatorMap<String, LongSummaryStatistics> map =
                AccumulatorMap.create(LongSummaryStatistics::new, LongSummaryStatistics::combine, MergePolicy.shared());
        countInParallel(worker -> word -> map.weakUpdate(word, statistics -> statistics.accept(word.length())));
        return map.snapshotThenReset();
    }

    private Map<String, LongSummaryStatistics> byCompute() throws InterruptedException, ExecutionException {
        Map<String, LongSummaryStatistics> map = new ConcurrentHashMap<>();
        countInParallel(worker -> word -> map.compute(word, (key, known) -> {
            LongSummaryStatistics statistics = known != null ? known : new LongSummaryStatistics();
            statistics.accept(key.length());
            return statistics;
        }));
        return map;
    }
}
