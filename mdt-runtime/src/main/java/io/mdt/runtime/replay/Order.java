package io.mdt.runtime.replay;

import io.mdt.runtime.internal.Sleeper;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose turn it is, for one run. All that differs between the three kinds of schedule is here.
 *
 * <p>Only {@link #start}, {@link #serve} and {@link #finish} touch the log, and only the thread that started the run
 * calls them. A piped stream needs that: it takes the death of the last thread that used it for a broken pipe.
 */
interface Order {
    /**
     * Returns the member that is to have the free turn, if one is asking for it. The group's lock is held. A live order
     * may be given only some of the members to choose from.
     */
    @Nullable
    Member choose(List<Member> members);

    /**
     * Takes the event of a member's turn, and returns the event to act on. A replay returns the logged one, which may
     * differ only in having another value that {@code possible} accepts. The group's lock is not held.
     */
    default Event exchange(Event event, Predicate<@Nullable Object> possible) {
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

    /** Returns whether it holds events that {@link #serve} would write. */
    default boolean hasUnwritten() {
        return false;
    }

    /** Returns the longest time between calls of {@link #serve} while events keep coming. */
    default long servingNanos() {
        return Sleeper.FOREVER;
    }

    /** Begins the log, before any thread starts. */
    default void start(int threads) {}

    /** Reads or writes some of the log. If the group is {@code stalled}, it can neither go on nor end meanwhile. */
    default void serve(boolean stalled) {}

    /** Ends the log, unless an earlier use of it has failed. */
    default void finish(Ending ending) {}
}
