package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** A moment by {@link System#nanoTime()}, which no change of the wall clock moves. */
public record Deadline(long nanoTime) {
    /** Differences of readings must not overflow. It is over 70 years. */
    private static final long LONGEST_NANOS = Long.MAX_VALUE / 4;

    /** Never comes, for all practical purposes. */
    public static final Deadline NEVER = new Deadline(System.nanoTime() + LONGEST_NANOS);

    /** Returns the present moment. */
    public static Deadline now() {
        return new Deadline(System.nanoTime());
    }

    /** Returns the moment that lies so far ahead. */
    public static Deadline after(Duration duration) {
        return now().plus(duration);
    }

    /** Returns a later moment. A negative duration counts as zero. */
    public Deadline plus(Duration duration) {
        return new Deadline(nanoTime + Math.max(0, Math.min(NANOSECONDS.convert(duration), LONGEST_NANOS)));
    }

    /** Returns whichever of the two moments comes first. */
    public Deadline orEarlier(Deadline other) {
        return nanoTime - other.nanoTime < 0 ? this : other;
    }

    /** Returns the time until this moment, which is negative once it has passed. */
    public long nanosLeft() {
        return nanoTime - System.nanoTime();
    }

    /** Returns whether this moment has come. */
    public boolean hasPassed() {
        return nanosLeft() <= 0;
    }

    /**
     * Waits for a future until this moment. An interrupt is kept for later: a program is often interrupted just when it
     * is to close, and must deliver its updates all the same.
     */
    public <T> T await(Future<T> future) throws ExecutionException, TimeoutException {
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
    public void sleep() {
        boolean interrupted = false;
        while (!hasPassed()) {
            LockSupport.parkNanos(this, nanosLeft());
            interrupted |= Thread.interrupted();
        }
        Backoff.restoreInterrupt(interrupted);
    }
}
