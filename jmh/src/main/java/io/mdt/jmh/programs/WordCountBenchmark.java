package io.mdt.jmh.programs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.types.counter.CounterMap;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Workers count a million words of {@link ClassFileText} in a new map, each a new {@code String}. An operation is one
 * word. Our time includes the final snapshot; the rival's map can be read as it is.
 */
public class WordCountBenchmark extends AbstractProgramBenchmark {
    static final String UNSHARED = "a table per thread " + CEILING;
    private static final int WORDS = 1_000_000;

    @Param({MDT, "map of LongAdder", UNSHARED})
    public String contender;

    /** The number of words. */
    @Param("" + WORDS)
    public int size;

    private final Map<String, Long> expected = new HashMap<>();

    /** A word's count in the last run's result. */
    private ToLongFunction<String> counted = word -> 0;

    private byte[] text;

    @Setup
    public void readText() throws IOException {
        text = ClassFileText.read(size);
        forEachWord(0, text.length, word -> expected.merge(word, 1L, Long::sum));
    }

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
    public void checkCounts() {
        expected.forEach((word, count) -> checkTotal(word, count, counted.applyAsLong(word)));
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

    private void countInParallel(IntFunction<Consumer<String>> counterOf)
            throws InterruptedException, ExecutionException {
        long words =
                sumOverWorkers(worker -> forEachWord(startOf(worker), startOf(worker + 1), counterOf.apply(worker)));
        checkTotal("words", size, words);
    }

    /** Returns where a worker's part of the text begins, which is at a word. */
    private int startOf(int worker) {
        int start = (int) ((long) text.length * worker / workers);
        while (start > 0 && text[start - 1] != ' ') {
            start++;
        }
        return start;
    }

    private long forEachWord(int from, int to, Consumer<String> action) {
        long words = 0;
        int start = from;
        for (int index = from; index < to; index++) {
            if (text[index] == ' ') {
                action.accept(new String(text, start, index - start, ISO_8859_1));
                start = index + 1;
                words++;
            }
        }
        return words;
    }
}
