package io.mdt.jmh.programs;

import io.mdt.types.counter.CounterMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;

/** Counts the words in a new map. Our time includes the final snapshot; the rival's map can be read as it is. */
public class WordCountBenchmark extends AbstractWordsBenchmark {
    static final String UNSHARED = "a table per thread " + CEILING;

    @Param({MDT, "map of LongAdder", UNSHARED})
    public String contender;

    /** A word's count in the last run's result. */
    private ToLongFunction<String> counted = word -> 0;

    @Benchmark
    @OperationsPerInvocation(WORDS)
    public void count() throws InterruptedException, ExecutionException {
        counted = switch (contender) {
            case MDT -> inCounterMap();
            case "map of LongAdder" -> inAdders();
            case UNSHARED -> inUnsharedTables();
            default -> throw unknown(contender);
        };
    }

    @TearDown(Level.Iteration)
    public void check() {
        checkCounts(counted);
    }

    private ToLongFunction<String> inCounterMap() throws InterruptedException, ExecutionException {
        CounterMap<String> counts = CounterMap.create();
        countInParallel(worker -> counts::weakIncrement);
        Map<String, Long> snapshot = counts.snapshot();
        return word -> snapshot.getOrDefault(word, 0L);
    }

    private ToLongFunction<String> inAdders() throws InterruptedException, ExecutionException {
        Map<String, LongAdder> counts = new ConcurrentHashMap<>();
        countInParallel(worker ->
                word -> Maps.valueOf(counts, word, absent -> new LongAdder()).increment());
        return word -> counts.getOrDefault(word, new LongAdder()).sum();
    }

    /** Nothing is merged, and nobody may read until all have stopped. */
    private ToLongFunction<String> inUnsharedTables() throws InterruptedException, ExecutionException {
        Queue<Map<String, long[]>> tables = new ConcurrentLinkedQueue<>();
        countInParallel(worker -> {
            Map<String, long[]> table = new HashMap<>();
            tables.add(table);
            return word -> Maps.valueOf(table, word, absent -> new long[1])[0]++;
        });
        return word -> tables.stream()
                .mapToLong(table -> table.getOrDefault(word, new long[1])[0])
                .sum();
    }
}
