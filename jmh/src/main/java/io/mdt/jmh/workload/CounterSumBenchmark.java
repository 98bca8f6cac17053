package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import org.openjdk.jmh.annotations.Param;

/** Threads increment one counter, and take its exact sum after each increment: the worst use of a mergeable type. */
public class CounterSumBenchmark extends AbstractCounterBenchmark {
    @Param({"MDT", "ATOMIC_LONG", "LONG_ADDER"})
    public Contender contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject(int threads) {
        if (contender != Contender.MDT) {
            return CounterReadBenchmark.readingRival(contender);
        }
        PCounter counter = PCounter.create(MergePolicy.every(interval));
        Increment increment = blackhole -> {
            counter.weakIncrement();
            blackhole.consume(counter.sum());
        };
        return Subject.of(increment, counter::sum);
    }
}
