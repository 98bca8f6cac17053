package io.mdt.examples;

import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.limit.RateLimiter;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Counts the requests that a rate limit lets through. */
public final class FirstSteps {
    private FirstSteps() {}

    public static void main(String[] args) {
        LongAdder served = new MergingLongAdder(); // was: new LongAdder()
        RateLimiter limiter = RateLimiter.create(1000, Duration.ofDays(1));
        IntStream.range(0, 1_000_000).parallel().forEach(request -> {
            if (limiter.tryAcquire()) {
                served.increment();
            }
        });
        System.out.println(served.sum()); // 1000, or up to 1 % fewer
    }
}
