package io.mdt.types.set;

import io.mdt.core.internal.Failures;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads that are sorting for a merge outside the merge lock, so that their comparators cannot call back. */
final class SortingThreads {
    private static final VarHandle SEATS = Handles.field(MethodHandles.lookup(), "seats", Seat[].class);

    /** A seat for each sorting thread. The array is replaced by compare-and-set, and never changed in place. */
    private volatile Seat[] seats = new Seat[0];

    /**
     * Runs {@code sort} with the caller listed as sorting. The caller only clears its seat as it leaves, and the next
     * arrival removes it, so a thread that is out of memory can still leave.
     */
    <T> T whileSorting(Supplier<T> sort) {
        Seat seat = new Seat();
        Seat[] before;
        do {
            before = seats;
        } while (!SEATS.compareAndSet(this, before, takenSeatsAnd(seat, before)));
        try {
            return sort.get();
        } finally {
            seat.thread = null;
        }
    }

    void checkCallerIsNotSorting() {
        for (Seat seat : seats) {
            if (seat.thread == Thread.currentThread()) {
                throw Failures.reentry();
            }
        }
    }

    private static Seat[] takenSeatsAnd(Seat added, Seat[] seats) {
        Seat[] taken = new Seat[seats.length + 1];
        int count = 0;
        for (Seat seat : seats) {
            if (seat.thread != null) {
                taken[count++] = seat;
            }
        }
        taken[count++] = added;
        return Arrays.copyOf(taken, count);
    }

    private static final class Seat {
        /**
         * The sorting thread, or null once it has left. Only that thread writes it. Another one that reads it late
         * merely keeps the seat a little longer.
         */
        @Nullable
        Thread thread = Thread.currentThread();
    }
}
