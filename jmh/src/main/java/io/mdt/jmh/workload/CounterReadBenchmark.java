package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Param;

/** Threads increment one counter, and read it after each increment. Our read is weak; those of the rivals are not. */
public class CounterReadBenchmark extends AbstractCounterBenchmark {
    @Param({"MDT", "ATOMIC_LONG", "LONG_ADDER"})
    public Contender contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject(int threads) {
        if (contender != Contender.MDT) {
            return readingRival(contender);
        }
        PCounter counter = PCounter.create(MergePolicy.every(interval));
        Increment increment = blackhole -> {
            counter.weakIncrement();
            blackhole.consume(counter.weakValue());
        };
        return Subject.of(increment, counter::sum);
    }

    /** Returns a rival that reads its total after each increment. */
    static Subject readingRival(Contender contender) {
        return switch (contender) {
            case ATOMIC_LONG -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> blackhole.consume(counter.incrementAndGet()), counter::get);
            }
            case LONG_ADDER -> {
                LongAdder counter = new LongAdder();
                Increment increment = blackhole -> {
                    counter.increment();
                    blackhole.consume(counter.sum());
                };
                yield Subject.of(increment, counter::sum);
            }
            default -> throw contender.unsupported();
        };
    }
}
