package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The open views of an object, in a list in order of creation.
 *
 * <p>It is changed under its monitor, in which nothing waits and no user code runs, so a view can be added while the
 * merge lock is busy. Only the holder of the merge lock removes views or walks the list, and walks it without the
 * monitor: it reads the count first, whose volatile write has published that many views.
 *
 * <p>A view leaves the list when it is closed, or when a <em>sweep</em> finds its thread dead. {@code mergeAll()}
 * sweeps, and so does a registration once as many views have arrived as the last sweep left, which costs constant time
 * per view and keeps dead ones from piling up.
 *
 * @param <V> the type of the local views
 */
final class ViewRegistry<V extends AbstractView> extends ThreadTable {
    private static final int MIN_ARRIVALS_PER_SWEEP = 8;

    private @Nullable AbstractView first;
    private @Nullable AbstractView last;
    volatile int count;
    private int arrivalsUntilSweep = MIN_ARRIVALS_PER_SWEEP;

    /**
     * Counts a view that is about to be added, and returns whether the caller is to sweep. Callers may race, since that
     * only moves a sweep.
     */
    boolean countArrival() {
        boolean due = --arrivalsUntilSweep <= 0;
        if (due) {
            arrivalsUntilSweep = Math.max(MIN_ARRIVALS_PER_SWEEP, count);
        }
        return due;
    }

    synchronized void add(AbstractView view) {
        if (view.tied) {
            addToTable(view);
        }
        view.previous = last;
        if (last == null) {
            first = view;
        } else {
            last.next = view;
        }
        last = view;
        count++;
    }

    synchronized void remove(AbstractView view) {
        if (view.tied) {
            removeFromTable(view);
        }
        if (view.previous == null) {
            first = view.next;
        } else {
            view.previous.next = view.next;
        }
        if (view.next == null) {
            last = view.previous;
        } else {
            view.next.previous = view.previous;
        }
        view.previous = null;
        view.next = null;
        count--;
    }

    /** Visits the views that there are as the call begins. */
    @SuppressWarnings("unchecked") // Only this object's views are added.
    void forEach(Consumer<? super V> action) {
        AbstractView view = null;
        for (int left = count; left > 0; left--) {
            view = requireNonNull(view == null ? first : view.next);
            action.accept((V) view);
        }
    }

    /**
     * Visits the views in a circle until {@code action} returns true, and returns the view for which it did. It starts
     * at {@code start}, or else at the first, and then visits all that there are as the call begins.
     */
    @SuppressWarnings("unchecked") // Only this object's views are added.
    @Nullable
    V find(@Nullable V start, Predicate<? super V> action) {
        AbstractView view = start;
        for (int left = count; left > 0; left--) {
            V visited = (V) requireNonNull(view == null ? first : view);
            if (action.test(visited)) {
                return visited;
            }
            view = ((AbstractView) visited).next;
        }
        return null;
    }

    /**
     * Runs {@code merge}, which may remove its view, on each that there is as the call begins. Returns what it threw.
     *
     * @param byClock whether a live owner's view that keeps failing is reported only the first time
     */
    @SuppressWarnings("unchecked") // Only this object's views are added.
    @Nullable
    Throwable sweep(Consumer<? super V> merge, boolean byClock) {
        Throwable failures = null;
        int left = count;
        for (AbstractView next = first; left > 0; left--) {
            AbstractView view = requireNonNull(next);
            next = view.next;
            Throwable failure = null;
            try {
                merge.accept((V) view);
            } catch (Throwable thrown) {
                failure = thrown;
            }
            if (failure != null && !(byClock && view.failedByClock && !view.isOwnerless())) {
                failures = Failures.combine(failures, failure);
            }
            if (byClock) {
                view.failedByClock = failure != null;
            }
        }
        arrivalsUntilSweep = Math.min(arrivalsUntilSweep, Math.max(MIN_ARRIVALS_PER_SWEEP, count));
        shrinkTable();
        return failures;
    }
}
