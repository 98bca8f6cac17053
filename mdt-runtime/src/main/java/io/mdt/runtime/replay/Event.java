package io.mdt.runtime.replay;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a thread did with one turn.
 *
 * @param subject the number of the lock or condition, counted by first use, or zero
 * @param value what the turn learnt from outside the group, which a replay takes from the log
 */
record Event(Kind kind, int thread, int subject, @Nullable Object value) {
    /** The log stores the ordinals, so the order is fixed. */
    enum Kind {
        /** The log's last event. Its value says whether the threads were deadlocked. */
        END,
        SECTION,
        /** Its value, and that of {@link #AWAIT}, says whether the thread was interrupted. */
        LOCK,
        UNLOCK,
        AWAIT,
        SIGNAL,
        /** The end of a wait. Its value is true after an interrupt, and else the nanoseconds that were left. */
        WAKE,
        /** Its value is the call's result, or a {@link Thrown}. */
        EXTERNAL,
        /** The end of a thread's body. Its value says whether it threw. */
        FINISH;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The value of an external call that threw. */
    record Thrown(String description) {}

    static Event end(boolean deadlocked) {
        return new Event(Kind.END, 0, 0, deadlocked);
    }

    boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    String describe() {
        return subject == 0 ? kind.label() : kind.label() + " of lock or condition " + subject;
    }
}
