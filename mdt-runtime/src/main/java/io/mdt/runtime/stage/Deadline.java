package io.mdt.runtime.stage;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;

/** When a wait gives up. */
record Deadline(long startNanos, long timeoutNanos) {
    /** It is 292 years away. */
    static final Deadline NEVER = new Deadline(System.nanoTime(), Long.MAX_VALUE);

    static Deadline after(Duration timeout) {
        return new Deadline(System.nanoTime(), Math.max(0, NANOSECONDS.convert(timeout)));
    }

    long nanosLeft() {
        return timeoutNanos - (System.nanoTime() - startNanos);
    }

    boolean hasPassed() {
        return nanosLeft() <= 0;
    }
}
