package io.mdt.jmh.workload;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Threads count the {@link Words} of a text, and nobody reads the counts until the end. An operation is one increment.
 *
 * <p>Each thread starts at a page of its own and goes round the text. The final counts are checked word by word.
 */
public class CounterMapBenchmark extends AbstractBenchmark {
    private static final int PAGE = 8192;
    private static final int PAGES = 128;

    @Param({"MDT", "LONG_ADDER_MAP", "MULTISET", "UNSHARED_MAPS"})
    public Contender contender;

    @Param("1000000")
    public int interval;

    /** The size of the vocabulary. */
    @Param({"100", "50000"})
    public int keys;

    private final AtomicLongArray readingsOfPage = new AtomicLongArray(PAGES);

    /** Never changes. Volatile, so that the JIT cannot hoist the look-up of a view. */
    private volatile int page = PAGE;

    private String[] text;
    private Subject subject;

    /** Counts under measurement: how the thread with an index increments them, and their exact read. */
    private record Subject(IntFunction<Consumer<String>> incrementOfThread, ToLongFunction<String> count) {
        static Subject of(Consumer<String> increment, ToLongFunction<String> count) {
            return new Subject(thread -> increment, count);
        }
    }

    /** A thread's place in the text. */
    @State(Scope.Thread)
    public static class Worker {
        private int thread;
        private int nextPage;

        @Setup
        public void setUp(ThreadParams params) {
            thread = params.getThreadIndex();
            nextPage = thread * PAGES / params.getThreadCount();
        }
    }

    @Setup
    public void setUp(BenchmarkParams params) {
        text = Words.text(PAGES * PAGE, keys);
        subject = switch (contender) {
            case MDT -> counterMap();
            case LONG_ADDER_MAP -> adders();
            case MULTISET -> {
                Multiset<String> counts = ConcurrentHashMultiset.create();
                yield Subject.of(counts::add, counts::count);
            }
            case UNSHARED_MAPS -> unsharedMaps(params.getThreads());
            default -> throw contender.unsupported();
        };
    }

    @Benchmark
    @OperationsPerInvocation(PAGE)
    public void countPage(Worker worker) {
        Consumer<String> increment = subject.incrementOfThread().apply(worker.thread);
        String[] words = text;
        int start = worker.nextPage * PAGE;
        for (int i = 0; i < page; i++) {
            increment.accept(words[start + i]);
        }
        readingsOfPage.incrementAndGet(worker.nextPage);
        worker.nextPage = (worker.nextPage + 1) % PAGES;
    }

    @TearDown
    public void checkCounts() {
        Map<String, Long> expected = new HashMap<>();
        for (int i = 0; i < text.length; i++) {
            expected.merge(text[i], readingsOfPage.get(i / PAGE), Long::sum);
        }
        expected.forEach((word, count) ->
                checkTotal("the word " + word, count, subject.count().applyAsLong(word)));
    }

    private Subject counterMap() {
        CounterMap<String> counts = CounterMap.create(MergePolicy.every(interval));
        return Subject.of(counts::weakIncrement, word -> {
            counts.mergeAll();
            return counts.strongCount(word);
        });
    }

    /** It tries {@code get} first, because {@code computeIfAbsent} can lock a bin even if the key is present. */
    private static Subject adders() {
        Map<String, LongAdder> counts = new ConcurrentHashMap<>();
        Consumer<String> increment = word -> {
            LongAdder adder = counts.get(word);
            if (adder == null) {
                adder = counts.computeIfAbsent(word, absent -> new LongAdder());
            }
            adder.increment();
        };
        return Subject.of(
                increment, word -> counts.getOrDefault(word, new LongAdder()).sum());
    }

    /** The ceiling and no rival: nothing is merged, and no thread may read the counts until all have stopped. */
    private static Subject unsharedMaps(int threads) {
        List<UnsharedCounts> maps =
                Stream.generate(UnsharedCounts::new).limit(threads).toList();
        return new Subject(
                thread -> maps.get(thread)::increment,
                word -> maps.stream().mapToLong(map -> map.count(word)).sum());
    }

    private static final class UnsharedCounts {
        private final Map<String, long[]> cells = new HashMap<>();

        void increment(String word) {
            long[] cell = cells.get(word);
            if (cell == null) {
                cell = new long[1];
                cells.put(word, cell);
            }
            cell[0]++;
        }

        long count(String word) {
            long[] cell = cells.get(word);
            return cell == null ? 0 : cell[0];
        }
    }
}
