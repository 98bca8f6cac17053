package io.mdt.jmh.counter;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.Param;

/** Threads increment one counter, and read it after each increment. Our usual read is weak; the rivals' are not. */
public class CounterReadBenchmark extends AbstractCounterBenchmark {
    @Param({MDT, "MDT with an exact read", "AtomicLong", "LongAdder"})
    public String contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject(int threads) {
        return switch (contender) {
            case MDT -> reading(PCounter::weakValue);
            case "MDT with an exact read" -> reading(PCounter::sum);
            case "AtomicLong" -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> blackhole.consume(counter.incrementAndGet()), counter::get);
            }
            case "LongAdder" -> {
                LongAdder counter = new LongAdder();
                Increment increment = blackhole -> {
                    counter.increment();
                    blackhole.consume(counter.sum());
                };
                yield Subject.of(increment, counter::sum);
            }
            default -> throw unknown(contender);
        };
    }

    private Subject reading(ToLongFunction<PCounter> read) {
        PCounter counter = PCounter.create(MergePolicy.every(interval));
        Increment increment = blackhole -> {
            counter.weakIncrement();
            blackhole.consume(read.applyAsLong(counter));
        };
        return Subject.of(increment, counter::sum);
    }
}
