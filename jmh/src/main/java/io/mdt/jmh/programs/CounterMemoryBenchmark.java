package io.mdt.jmh.programs;

import static java.util.stream.Collectors.toCollection;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.counter.PCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;

/** What counters hold once every thread of a pool has incremented each of them. */
public class CounterMemoryBenchmark extends AbstractMemoryBenchmark {
    @Param({MDT, Metrics.PRIVATE_VIEWS, AdderBenchmark.ADDER, "LongAdder"})
    public String contender;

    /** The number of counters. */
    @Param("1000")
    public int size;

    @Override
    AutoCloseable createAndUse() throws InterruptedException, ExecutionException {
        return switch (contender) {
            case MDT ->
                createAndUse(() -> PCounter.create(MergePolicy.shared()), PCounter::weakIncrement, PCounter::sum);
            case AdderBenchmark.ADDER -> createAndUse(MergingLongAdder::new, LongAdder::increment, LongAdder::sum);
            case Metrics.PRIVATE_VIEWS -> createAndUse(PCounter::create, PCounter::weakIncrement, PCounter::sum);
            case "LongAdder" -> createAndUse(LongAdder::new, LongAdder::increment, LongAdder::sum);
            default -> throw unknown(contender);
        };
    }

    private <C> AutoCloseable createAndUse(Supplier<C> create, Consumer<C> increment, ToLongFunction<C> sum)
            throws InterruptedException, ExecutionException {
        List<C> counters = Stream.generate(create).limit(size).collect(toCollection(ArrayList::new));
        onEveryWorker(worker -> {
            counters.forEach(increment);
            return 0;
        });
        return () -> {
            counters.forEach(counter -> checkTotal("increments", workers, sum.applyAsLong(counter)));
            counters.clear();
        };
    }
}
