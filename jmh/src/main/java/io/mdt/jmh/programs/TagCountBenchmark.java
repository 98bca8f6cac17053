package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.jmh.programs.Metrics.Tags;
import io.mdt.types.counter.CounterMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Each worker counts a round of {@link Request}s by their tags, in one map that lives on. An operation is one request. */
public class TagCountBenchmark extends AbstractProgramBenchmark {
    private static final int REQUESTS = 200_000;

    @Param({MDT, "map of LongAdder"})
    public String contender;

    /** The requests of all workers together. */
    @Param("" + REQUESTS)
    public int size;

    private Request[] requests;
    private Consumer<Tags> increment;
    private ToLongFunction<Tags> count;
    private long rounds;

    @Setup
    public void setUp() {
        requests = Request.round(size / workers);
        switch (contender) {
            case MDT -> {
                CounterMap<Tags> counts = CounterMap.create();
                increment = counts::weakIncrement;
                count = counts::count;
            }
            case "map of LongAdder" -> {
                Map<Tags, LongAdder> counts = new ConcurrentHashMap<>();
                increment = tags ->
                        Maps.valueOf(counts, tags, absent -> new LongAdder()).increment();
                count = tags -> counts.getOrDefault(tags, new LongAdder()).sum();
            }
            default -> throw unknown(contender);
        }
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void count() throws InterruptedException, ExecutionException {
        rounds += sumOverWorkers(worker -> {
            for (Request request : requests) {
                increment.accept(request.tags());
            }
            return 1;
        });
    }

    @TearDown
    public void checkCounts() {
        Request.countByTags(requests)
                .forEach((tags, each) -> checkTotal(tags.toString(), rounds * each, count.applyAsLong(tags)));
    }
}
