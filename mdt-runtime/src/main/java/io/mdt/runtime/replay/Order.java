package io.mdt.runtime.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides whose turn it is, for one run. All that differs between the three kinds of schedule is here. */
interface Order {
    /** Prepares a run, before any thread starts. */
    default void start(int threads) {}

    /** Returns the member that is to have the free turn, if one is asking for it. The group's lock is held. */
    @Nullable
    Member choose(List<Member> members);

    /** Takes what a member does with its turn, and returns the event that counts. The group's lock is not held. */
    default Event exchange(Event event) {
        return event;
    }

    /** Returns whether waits and external calls really happen. If not, their outcomes come from {@link #exchange}. */
    default boolean isLive() {
        return true;
    }

    /** Returns whether timeouts are measured in logical time. */
    default boolean hasLogicalTime() {
        return false;
    }

    /** Returns whether no turn can follow until {@link #serve} has done something. */
    default boolean needsServing() {
        return false;
    }

    /** Returns the exception for an event that cannot have happened. */
    default ScheduleException diverges(String how) {
        return new ScheduleException(how);
    }

    /** Does the run's input or output until it is over, on the thread that started it. A pipe wants just one. */
    default void serve(Group group) {}
}
