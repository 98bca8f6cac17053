package io.mdt.cluster;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.Backoff;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** A moment by {@link System#nanoTime()}, which no change of the wall clock moves. */
record Deadline(long nanoTime) {
    /** Differences of readings must not overflow. It is over 70 years. */
    private static final long LONGEST_NANOS = Long.MAX_VALUE / 4;

    static Deadline now() {
        return new Deadline(System.nanoTime());
    }

    static Deadline after(Duration duration) {
        return now().plus(duration);
    }

    Deadline plus(Duration duration) {
        return new Deadline(nanoTime + Math.max(0, Math.min(NANOSECONDS.convert(duration), LONGEST_NANOS)));
    }

    Deadline orEarlier(Deadline other) {
        return nanoTime - other.nanoTime < 0 ? this : other;
    }

    long nanosLeft() {
        return nanoTime - System.nanoTime();
    }

    boolean hasPassed() {
        return nanosLeft() <= 0;
    }

    /**
     * Waits for a future until this moment. An interrupt is kept for later: a program is often interrupted just when it
     * is to close, and must deliver its updates all the same.
     */
    <T> T await(Future<T> future) throws ExecutionException, TimeoutException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return future.get(nanosLeft(), NANOSECONDS);
                } catch (InterruptedException interrupt) {
                    interrupted = true;
                }
            }
        } finally {
            Backoff.restoreInterrupt(interrupted);
        }
    }

    /** Sleeps until this moment, and keeps an interrupt for later. */
    void sleep() {
        boolean interrupted = false;
        while (!hasPassed()) {
            LockSupport.parkNanos(this, nanosLeft());
            interrupted |= Thread.interrupted();
        }
        Backoff.restoreInterrupt(interrupted);
    }
}
