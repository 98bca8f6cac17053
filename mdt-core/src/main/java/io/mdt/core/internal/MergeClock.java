package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.internal.MergeLock.Wait;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one object's bound on staleness, and costs nothing while the object is idle.
 *
 * <p>A <em>tick</em> asks every view for {@linkplain AbstractView#requestNotice() notice} of its next update, merges
 * it, and marks it stale, so that its next weak read pulls. A notice and such a pull both {@link #wake()} the clock. If
 * neither has come from one tick to the next, and that second tick finds nothing pending, the clock leaves the timer.
 * The second tick is also the second look that a request for notice needs.
 *
 * <p>So while the clock rests, every view is merged, stale, and bound to give notice: whatever use of the object could
 * break the bound starts the clock again.
 */
final class MergeClock {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", State.class);
    private static final WeakTimer TIMER = new WeakTimer("mdt-merge-timer");
    private static final long FIRST_RETRY_NANOS = MILLISECONDS.toNanos(1);

    private final GlobalView<?> global;
    private final long tickNanos;

    /**
     * Any thread may make it active, and the one that finds it resting sets the alarm. Only the timer's ticks take it
     * back, to quiet and then to resting.
     */
    private volatile State state = State.RESTING;

    /** Set by the timer when it finds the lock busy, so that the threads that keep it busy do the tick instead. */
    private volatile boolean tickOwed;

    /** The delay after the next attempt that finds the lock busy. Only the timer's ticks use it, one after another. */
    private long retryNanos = FIRST_RETRY_NANOS;

    private enum State {
        ACTIVE,
        /** Nothing has woken the clock since the last tick began. */
        QUIET,
        /** The timer has no alarm for the clock. */
        RESTING,
        /** A thread is setting the alarm. That may fail, so others wait to see whether they must try in their turn. */
        STARTING
    }

    MergeClock(GlobalView<?> global, long tickNanos) {
        this.global = global;
        this.tickNanos = tickNanos;
    }

    /** Makes sure of two more ticks. It does not take the merge lock, and throws if the timer cannot be started. */
    void wake() {
        for (int failures = 0; !tryWake(); failures++) {
            Backoff.nap(this, failures);
        }
    }

    private boolean tryWake() {
        return switch (state) {
            case ACTIVE -> true;
            case QUIET -> tryChange(State.QUIET, State.ACTIVE);
            case RESTING -> tryStart();
            case STARTING -> false;
        };
    }

    private boolean tryStart() {
        if (!tryChange(State.RESTING, State.STARTING)) {
            return false;
        }
        try {
            TIMER.schedule(this, tickNanos, MergeClock::tickOnTimer);
        } catch (Throwable failure) {
            state = State.RESTING;
            throw failure;
        }
        // If it fails, the first tick has come already.
        boolean unused = tryChange(State.STARTING, State.ACTIVE);
        return true;
    }

    private boolean tryChange(State from, State to) {
        return STATE.compareAndSet(this, from, to);
    }

    /** Makes the tick that the timer has missed, if it has. Returns false if the caller gave up on the lock. */
    boolean tickIfOwed(Wait wait) {
        return !tickOwed || new Tick().make(wait);
    }

    /** Makes one tick unless the merge lock is busy, and returns the delay until the next. */
    long tickOnTimer() {
        boolean wasQuiet = (State) STATE.getAndSet(this, State.QUIET) == State.QUIET;
        Tick tick = new Tick();
        if (!tick.make(Wait.BRIEFLY)) {
            state = State.ACTIVE;
            tickOwed = true;
            long delayNanos = Math.min(tickNanos, retryNanos);
            retryNanos = delayNanos + Math.min(delayNanos, tickNanos - delayNanos);
            return delayNanos;
        }
        retryNanos = FIRST_RETRY_NANOS;
        boolean rests = wasQuiet && !tick.foundPending && tryChange(State.QUIET, State.RESTING);
        return rests ? WeakTimer.STOP : tickNanos;
    }

    private final class Tick {
        private boolean foundPending;
        private @Nullable Throwable failure;

        boolean make(Wait wait) {
            boolean made = global.lock.run(wait, this::mergeAndMarkStale);
            Failures.log(
                    "A merge by clock failed. A live thread's updates stay pending; a dead one's or shared bad ones are lost.",
                    failure);
            return made;
        }

        private void mergeAndMarkStale() {
            tickOwed = false;
            global.requestNotices();
            foundPending = global.hasUnmergedUpdates();
            failure = global.mergeViews(/* byClock= */ true);
            global.forEach(AbstractView::markStale);
        }
    }
}
