package io.mdt.runtime.replay;

import io.mdt.runtime.internal.Sleeper;
import org.jspecify.annotations.Nullable;

/** One thread of a running group. */
final class Member {
    /** The timeout of a wait that has none. */
    static final long UNTIMED = Sleeper.FOREVER;

    final Group group;
    final int number;
    final Sleeper sleeper = new Sleeper();

    // These are guarded by the group's lock.
    final LogicalClock clock = new LogicalClock();
    State state = State.RUNNING;
    /** The place of its latest request for a turn among all the group's requests. */
    long ticket;
    /** Its thread, while it is in a wait that an interrupt would end. */
    @Nullable
    Thread interruptible;

    /** Whether it has got the lock or signal that it waits for. Written in turns, and polled by its own thread. */
    volatile boolean granted;

    /** Whether it has the turn. Only its own thread touches it. */
    boolean inTurn;

    /** Whether it is in an external call. Only its own thread touches it. */
    boolean inExternal;

    enum State {
        RUNNING,
        /** It waits for its turn. */
        ASKING,
        /** It waits for a lock or a signal, until a deadline. */
        WAITING_TIMED,
        /** It waits for a lock or a signal. */
        WAITING,
        /** It is in an external call. */
        OUTSIDE,
        FINISHED
    }

    Member(Group group, int number) {
        this.group = group;
        this.number = number;
    }

    /** Marks the member as waiting for a lock or a signal. Its own thread calls this, with the group's lock held. */
    void startWait(long timeoutNanos, boolean endsAtInterrupt) {
        granted = false;
        clock.startWait(timeoutNanos);
        state = timeoutNanos == UNTIMED ? State.WAITING : State.WAITING_TIMED;
        interruptible = endsAtInterrupt ? Thread.currentThread() : null;
    }

    /** Ends the member's wait, and brings it back into the order just after {@code now}. The group's lock is held. */
    void endWait(long now) {
        clock.endWait(now);
        interruptible = null;
        if (state != State.ASKING) {
            state = State.RUNNING;
        }
    }

    /** Ends the member's wait if that is interruptible and its thread is interrupted. The group's lock is held. */
    void endWaitIfInterrupted(long now) {
        if (interruptible != null && interruptible.isInterrupted()) {
            endWait(now);
        }
    }
}
