package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Decides when a thief visits the other lanes. A visit costs the victim its cache lines, and waking up for it may take a
 * processor from a thread with work. So each visit that finds nothing doubles the pause before the next.
 *
 * <p>Work in the thief's own lane does not shorten the pause, since it says nothing about the others. Only the worker
 * touches it. Times are those of {@link System#nanoTime}.
 */
final class Patrol {
    static final long SHORTEST_PAUSE_NANOS = MICROSECONDS.toNanos(50);
    static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(1);

    /** Zero until a visit finds nothing. */
    private long pause;

    private long lastVisit;

    boolean isVisitDue(long now) {
        return pause == 0 || now - lastVisit >= pause;
    }

    void foundNothing(long now) {
        lastVisit = now;
        pause = Math.min(Math.max(SHORTEST_PAUSE_NANOS, 2 * pause), LONGEST_PAUSE_NANOS);
    }

    /** Follows a steal, or a time in which all lanes were empty. */
    void restart() {
        pause = 0;
    }

    /** Returns how long an idle worker may sleep between two visits. */
    long pauseNanos() {
        return Math.max(SHORTEST_PAUSE_NANOS, pause);
    }
}
