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
        /** The log's last event. Its value is the number of an {@link Ending}. */
        END,
        SECTION,
        /**
         * An attempt to take a lock. Its value, and that of {@link #AWAIT}, says whether the thread was interrupted, or
         * is null if the operation is not interruptible.
         */
        LOCK,
        UNLOCK,
        AWAIT,
        SIGNAL,
        /**
         * The end of a wait. Its value is true after an interrupt and false after a timeout. If the thread got its lock
         * or signal, it is the nanoseconds that were left, or null if there was no deadline.
         */
        WAKE,
        /** An external call. Its value is the call's result, or a {@link Thrown}. */
        EXTERNAL,
        /** The end of a thread's body. Its value is null, or a {@link Thrown} with the class of what it threw. */
        FINISH
    }

    /** Stands for an exception. */
    record Thrown(String description) {}

    @SuppressWarnings("EnumOrdinal") // The log's format fixes the ordinals.
    static Event end(Ending ending) {
        return new Event(Kind.END, 0, 0, ending.ordinal());
    }

    String describe() {
        String name = kind.name().toLowerCase(Locale.ROOT);
        if (kind == Kind.FINISH && value instanceof Thrown thrown) {
            return name + " by " + thrown.description();
        }
        return subject == 0 ? name : name + " of lock or condition " + subject;
    }

    /** Describes the value for a message. A text or an array is named by its type alone, since it may be huge. */
    String describeValue() {
        if (value == null || value instanceof Boolean || value instanceof Number) {
            return String.valueOf(value);
        }
        return "of type " + value.getClass().getSimpleName();
    }
}
