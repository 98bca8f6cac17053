package io.mdt.jmh.counter;

import io.mdt.types.counter.PCounter;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Param;

/** Threads increment one counter atomically, and each increment returns the new value. */
public class CounterStrongBenchmark extends AbstractCounterBenchmark {
    @Param({MDT, "AtomicLong"})
    public String contender;

    @Override
    Subject createSubject(int threads) {
        return switch (contender) {
            case MDT -> {
                PCounter counter = PCounter.create();
                yield Subject.of(blackhole -> blackhole.consume(counter.strongIncrement()), counter::sum);
            }
            case "AtomicLong" -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> blackhole.consume(counter.incrementAndGet()), counter::get);
            }
            default -> throw unknown(contender);
        };
    }
}
