package io.mdt.jcstress.broken;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CountDownLatch;

/**
 * A point in a broken twin where each of two actors waits, once, for the other. It holds a race window open until the
 * other actor is in it, so that the fault shows however the machine schedules them.
 */
final class Meeting {
    /** Ends the wait in a scenario whose other actor never comes here. */
    private static final long PATIENCE_MILLIS = 1_000;

    private final CountDownLatch absent = new CountDownLatch(2);

    void attend() {
        absent.countDown();
        try {
            if (!absent.await(PATIENCE_MILLIS, MILLISECONDS)) {
                absent.countDown();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
