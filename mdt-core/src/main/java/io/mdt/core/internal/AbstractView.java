package io.mdt.core.internal;

import io.mdt.core.LocalView;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What all local views have in common: pulling, merging, closing, and obeying the policy.
 *
 * <p>A weak update calls {@link #checkOpen()}, records itself, and calls {@link #countUpdate()}. It has two ways to
 * record itself so that a foreign merge can take it:
 *
 * <ul>
 *   <li><em>Published.</em> The owner only appends, and announces its progress with {@link #publishTotal}. Mergers read
 *       {@link #publishedTotal()} and move a watermark. The owner pays no store-load fence.
 *   <li><em>Guarded.</em> The owner works between {@link #enterGuard()} and {@link #leaveGuard()}, and a merger between
 *       {@link #excludeOwner()} and {@link #admitOwner()}. It costs one fence on the owner's own cache line. The owner
 *       must not take the merge lock there, and user code that it runs there holds up every merger.
 * </ul>
 *
 * <p>An update of a {@linkplain SharedViews shared view} always runs in the guard, and ends with
 * {@link #countAndLeaveGuard()}. A merger may still use either way.
 *
 * <p>The guard, the totals and the count each have a superclass. The paths of weak operations are final methods, so
 * they stay inlined however many types one JVM uses.
 */
public abstract class AbstractView extends CountingView implements LocalView {
    /** Set by the timer, and cleared by the owner, under the merge lock. The owner polls it without the lock. */
    private volatile boolean stale;
    /** Whether threads borrow it. Set before it is published. */
    boolean shared;

    /** Its neighbours among the object's views. Guarded by the merge lock. */
    @Nullable
    AbstractView previous, next;
    /** Guarded by the merge lock. */
    boolean failedLastTick;

    /** Creates a view for {@code thread}, or for no thread. Its first snapshot is taken when it is registered. */
    protected AbstractView(GlobalView<?> global, @Nullable Thread thread) {
        super(global, thread);
    }

    /**
     * Performs a foreign merge: moves the pending updates, or a prefix that holds all finished ones, to the global
     * view, and leaves weak reads as they are. The merge lock is held, and the owner may be running. If it throws, it
     * has changed nothing, so it allocates before it publishes.
     */
    protected abstract void publishPending();

    /**
     * Follows a {@link #publishPending()} that user code has failed, if the view is shared or its owner dead: merges each update that can
     * be merged without the others, and hands {@code report} one failure for each that cannot. The merge lock is held.
     * A {@link VirtualMachineError} is passed on instead, and leaves pending what is neither merged nor reported.
     */
    protected void salvagePending(Throwable failure, Consumer<Throwable> report) {
        report.accept(failure);
    }

    /** Makes the global view the snapshot. The owner calls it with the merge lock held. */
    protected abstract void takeSnapshot();

    /** Performs the owner's merge, with the merge lock held. A type overrides it if it can do better in one step. */
    protected void publishAndTakeSnapshot() {
        publishPending();
        takeSnapshot();
    }

    /** Does the part of the owner's merge that needs no lock. The owner calls it just before it takes the lock. */
    protected void prepareMerge() {}

    /** Gives back what this view had reserved, as it is closed or dropped. The merge lock is held. */
    protected void release() {}

    @Override
    public final void pull() {
        checkOpen();
        global.lock();
        try {
            wakeClockIfStale();
            takeSnapshot();
            markFresh();
        } finally {
            global.unlock();
        }
    }

    @Override
    public final void merge() {
        checkOpen();
        mergeAsOwner(false);
    }

    @Override
    public final void close() {
        if (!isClosed()) {
            checkThread();
            mergeAsOwner(true);
        }
    }

    @Override
    public boolean hasPending() {
        checkThread();
        return !isAllMerged();
    }

    @Override
    public String toString() {
        return isClosed() ? "View[closed]" : "View[open]";
    }

    private void mergeAsOwner(boolean thenClose) {
        prepareMerge();
        global.lock();
        try {
            if (!thenClose) {
                wakeClockIfStale();
            }
            publishAndTakeSnapshot();
            restartInterval();
            markFresh();
            if (thenClose) {
                global.drop(this);
            }
        } finally {
            global.unlock();
        }
    }

    /** Starts every weak read: pulls if the policy's clock has run out. */
    protected final void pullIfStale() {
        checkThread();
        if (stale) {
            pull();
        }
    }

    @Override
    final void mergeByCount() {
        try {
            if (shared) {
                global.mergeSharedView(this);
            } else {
                mergeAsOwner(false);
            }
        } catch (Throwable failure) {
            Failures.log(
                    "A merge by count failed. What could not be merged stays pending, unless its view is shared or an accumulator's.",
                    failure);
        }
    }

    /** Returns whether threads borrow this view, which then has no reads and needs no snapshot. */
    protected final boolean isShared() {
        return shared;
    }

    /** Returns whether the policy's clock has run out, so that the next weak read will pull. */
    protected final boolean isStale() {
        return stale;
    }

    final void open() {
        takeSnapshot();
        restartInterval();
    }

    /** The count is read first, so every update that it counts is among those published. */
    final void mergeAsForeigner() {
        long counted = publishedCount();
        publishPending();
        markMerged(counted);
    }

    /**
     * If true, all that the thread did happens-before the return (JLS 17.4.4), for virtual threads too. A thread that was
     * collected has ended, or is a virtual one that nothing can ever resume.
     */
    protected final boolean hasDeadOwner() {
        Thread thread = get();
        return tied && (thread == null || !thread.isAlive());
    }

    final void markStale() {
        stale = true;
    }

    final void markClosed() {
        release();
        markFresh();
        refuseUpdates();
    }

    /** The clock may be resting, and must mark a view that is about to be fresh as stale again. It can throw. */
    private void wakeClockIfStale() {
        if (stale) {
            global.wakeClock();
        }
    }

    private void markFresh() {
        if (stale) {
            stale = false;
        }
    }
}
