package io.mdt.runtime.replay;

import io.mdt.runtime.internal.Sleeper;

/** One thread of a running group. */
final class Member {
    /** The timeout of a wait that has none. */
    static final long UNTIMED = Sleeper.FOREVER;

    final Group group;
    final int number;
    final Sleeper sleeper = new Sleeper();

    // These are guarded by the group's lock.
    State state = State.RUNNING;
    /** Its logical time: the turns that it has had and the ticks that it has counted, or its deadline while it waits. */
    long clock;
    /** Its logical time when its wait began. */
    long waitStart;
    /** When it asked for its turn, by the count of all such requests. */
    long ticket;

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
}
