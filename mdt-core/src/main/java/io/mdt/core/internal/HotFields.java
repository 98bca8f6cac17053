package io.mdt.core.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The fields that an owner uses on every update, with a cache line of padding on each side, so that no two owners
 * write to one line. HotSpot lays a superclass's {@code long} fields out before a subclass's, but moves narrower fields
 * into any gap: hence three classes, and nothing but {@code long}.
 */
final class HotFields {
    private HotFields() {}

    abstract static class PaddedBefore extends ThreadTable.Entry {
        long before1, before2, before3, before4, before5, before6, before7;

        PaddedBefore(@Nullable Thread thread) {
            super(thread);
        }
    }

    abstract static class Fields extends PaddedBefore {
        static final VarHandle TOTAL = Handles.field(MethodHandles.lookup(), "total", long.class);
        static final VarHandle UPDATES = Handles.field(MethodHandles.lookup(), "updates", long.class);
        static final VarHandle INCREMENTS = Handles.field(MethodHandles.lookup(), "increments", long.class);
        static final VarHandle SUM_AT_LAST_ADD = Handles.field(MethodHandles.lookup(), "sumAtLastAdd", long.class);
        static final VarHandle LIMIT = Handles.field(MethodHandles.lookup(), "limit", long.class);
        static final VarHandle IN_GUARD = Handles.field(MethodHandles.lookup(), "inGuard", long.class);

        // The words that a guarded update writes come first, since a fence costs more after stores to two cache lines.

        /** Not zero while the owner is in the guard. It enters with volatile order and leaves with release. */
        long inGuard;

        /** All that this view ever added. Its owner writes it with release; mergers read with acquire. */
        long total;
        /** Counts the weak updates other than increments. Its owner writes it with release; mergers use acquire. */
        long updates;
        /** Counts a counter's increments, which leave the total alone. It is written and read in the same way. */
        long increments;
        /** A counter's total plus its increments, as of the last change of the total. The same holds for it. */
        long sumAtLastAdd;

        /**
         * An update that brings the sum of both counts to this takes the slow path. The owner reads it after each
         * count, opaquely, and raises it atomically or under the merge lock. Mergers lower it with a volatile write.
         */
        long limit;

        Fields(@Nullable Thread thread) {
            super(thread);
        }
    }

    abstract static class Padded extends Fields {
        long after1, after2, after3, after4, after5, after6, after7;

        Padded(@Nullable Thread thread) {
            super(thread);
        }
    }
}
