package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The open views of an object, and all that is done to each of them. Everything here runs under the merge lock.
 *
 * <p>The object owns its views, in a list in order of creation. A view leaves the list when it is closed, or when a
 * <em>sweep</em> finds its thread dead. {@code mergeAll()} sweeps, and so does a registration once as many views have
 * arrived as the last sweep left, which costs constant time per view and keeps dead ones from piling up.
 *
 * @param <V> the type of the local views
 */
abstract class ViewRegistry<V extends AbstractView> extends ViewCache {
    private static final int MIN_ARRIVALS_PER_SWEEP = 8;

    private @Nullable AbstractView first;
    private @Nullable AbstractView last;
    private int viewCount;
    private int arrivalsUntilSweep = MIN_ARRIVALS_PER_SWEEP;

    private enum Sweep {
        DEAD_VIEWS,
        ALL_VIEWS,
        /** All views, but a live one that keeps failing is reported only the first time. */
        TICK
    }

    /** Counts a view that is about to be linked, and sweeps if that is due. Returns what the merges threw. */
    final @Nullable Throwable countArrival() {
        return --arrivalsUntilSweep <= 0 ? sweep(Sweep.DEAD_VIEWS) : null;
    }

    /** Does {@link GlobalView#mergeAll()} for a caller that holds the merge lock. */
    protected final void mergeAllLocked() {
        Failures.<RuntimeException>rethrow(sweep(Sweep.ALL_VIEWS));
    }

    /** Merges and drops the views of dead threads, and then throws if any merge did. The merge lock is held. */
    protected final void dropDeadViews() {
        Failures.<RuntimeException>rethrow(sweep(Sweep.DEAD_VIEWS));
    }

    /** Returns the number of open views. The merge lock is held. */
    public final int viewCount() {
        return viewCount;
    }

    /** Visits the open views. The merge lock is held. */
    @SuppressWarnings("unchecked") // Only this object's views are linked.
    public final void forEachView(Consumer<? super V> action) {
        for (AbstractView view = first; view != null; view = view.next) {
            action.accept((V) view);
        }
    }

    /** Visits the open views until {@code action} returns true, and returns whether it did. The merge lock is held. */
    protected final boolean anyView(Predicate<? super V> action) {
        return findView(null, action) != null;
    }

    /**
     * Visits the open views in a circle until {@code action} returns true, and returns the view for which it did. It
     * starts at the open view {@code start}, or else at the first. The merge lock is held.
     */
    @SuppressWarnings("unchecked") // Only this object's views are linked.
    protected final @Nullable V findView(@Nullable V start, Predicate<? super V> action) {
        AbstractView view = start;
        for (int left = viewCount; left > 0; left--) {
            V visited = (V) requireNonNull(view == null ? first : view);
            if (action.test(visited)) {
                return visited;
            }
            view = ((AbstractView) visited).next;
        }
        return null;
    }

    /**
     * Has {@link GlobalView#updateNoticed()} follow each view's next update. The caller holds the merge lock, and must
     * look again as {@link AbstractView#requestNotice()} says.
     */
    protected final void requestNotices() {
        for (AbstractView view = first; view != null; view = view.next) {
            view.requestNotice();
        }
    }

    /**
     * Has every owner wait for the merge lock, which the caller holds, until {@link #resumeOwners()}. An update in the
     * guard waits before it starts. A counter's update has no guard: it waits when it is done, and only if the caller
     * also calls {@link #requestNotices()}.
     */
    public final void pauseOwners() {
        for (AbstractView view = first; view != null; view = view.next) {
            view.pauseOwner();
        }
    }

    /** Undoes {@link #pauseOwners()}, before the merge lock is released. */
    public final void resumeOwners() {
        for (AbstractView view = first; view != null; view = view.next) {
            view.admitOwner();
        }
    }

    /** Returns whether a finished update may be missing from the global view. The merge lock is held. */
    protected final boolean hasUnmergedUpdates() {
        return anyView(view -> view.unmergedUpdates() != 0);
    }

    /** Merges every view, and returns the failures that were not reported at the last tick. The merge lock is held. */
    final @Nullable Throwable mergeByClock() {
        return sweep(Sweep.TICK);
    }

    final void link(AbstractView view) {
        if (view.tied) {
            addEntry(view);
        }
        view.previous = last;
        if (last == null) {
            first = view;
        } else {
            last.next = view;
        }
        last = view;
        viewCount++;
    }

    /** Closes a view and forgets it. The merge lock is held. */
    final void drop(AbstractView view) {
        view.markClosed();
        if (view.tied) {
            removeEntry(view);
            evictFromCache(view);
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
        viewCount--;
    }

    /** Merges and drops dead threads' views, merges the live ones too if asked, and returns what the merges threw. */
    private @Nullable Throwable sweep(Sweep kind) {
        Throwable failures = null;
        AbstractView view = first;
        while (view != null) {
            AbstractView next = view.next;
            // Asked before the merge: a thread that dies after it may have made one more update.
            boolean dead = view.hasDeadOwner();
            Throwable failure = dead || kind != Sweep.DEAD_VIEWS ? tryMerge(view, dead || view.shared) : null;
            // Lack of heap or stack is no fault of the updates, so they are kept for the next sweep.
            if (dead && !(failure instanceof VirtualMachineError)) {
                drop(view);
            }
            boolean repeated = false;
            if (kind == Sweep.TICK) {
                repeated = view.failedLastTick && !dead && !view.shared;
                view.failedLastTick = failure != null;
            }
            if (failure != null && !repeated) {
                failures = Failures.combine(failures, failure);
            }
            view = next;
        }
        arrivalsUntilSweep = Math.max(MIN_ARRIVALS_PER_SWEEP, viewCount);
        shrinkTable();
        return failures;
    }

    /**
     * Performs a foreign merge, and returns what it threw. If the view has no owner who could discard an update on
     * which user code throws, that update is left out, or it would fail every later merge.
     */
    static @Nullable Throwable tryMerge(AbstractView view, boolean ownerless) {
        try {
            view.mergeAsForeigner();
            return null;
        } catch (Throwable failure) {
            return ownerless && !(failure instanceof VirtualMachineError) ? salvage(view, failure) : failure;
        }
    }

    /** Returns the failures of the updates that were left out, or else the error that has interrupted the work. */
    private static @Nullable Throwable salvage(AbstractView view, Throwable failure) {
        @Nullable Throwable[] leftOut = {null};
        try {
            view.salvagePending(failure, next -> leftOut[0] = Failures.combine(leftOut[0], next));
            return leftOut[0];
        } catch (Throwable interruption) {
            return leftOut[0] == null ? interruption : Failures.combine(interruption, leftOut[0]);
        }
    }
}
