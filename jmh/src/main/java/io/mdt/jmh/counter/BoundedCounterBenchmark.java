package io.mdt.jmh.counter;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.BoundedCounter;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Param;

/** Threads increment a counter that must not pass a limit. No run gets near it, so a refusal fails the total. */
public class BoundedCounterBenchmark extends AbstractCounterBenchmark {
    private static final long LIMIT = 1L << 50;

    @Param({MDT, "CAS loop"})
    public String contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject(int threads) {
        return switch (contender) {
            case MDT -> {
                BoundedCounter counter = BoundedCounter.create(LIMIT, MergePolicy.every(interval));
                yield Subject.of(blackhole -> blackhole.consume(counter.tryIncrement()), counter::sum);
            }
            case "CAS loop" -> {
                AtomicLong counter = new AtomicLong();
                yield Subject.of(blackhole -> blackhole.consume(tryIncrement(counter, LIMIT)), counter::get);
            }
            default -> throw unknown(contender);
        };
    }

    /** The CAS loop: adds one unless that would pass the limit. */
    public static boolean tryIncrement(AtomicLong counter, long limit) {
        long expected = counter.get();
        while (expected < limit) {
            long found = counter.compareAndExchange(expected, expected + 1);
            if (found == expected) {
                return true;
            }
            expected = found;
        }
        return false;
    }
}
