package io.mdt.core.internal;

import io.mdt.core.LocalView;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What all local views have in common: pulling, merging, closing, and obeying the policy.
 *
 * <p>A type's weak update calls {@link #checkOpen()}, records itself, and calls {@link #countUpdate()}. It records
 * itself either with {@link #publishTotal}, or between {@link #enterGuard()} and {@link #leaveGuard()}. An update of a
 * {@linkplain SharedViews shared view} starts in the guard, and ends with {@link #countAndLeaveGuard()}.
 */
public abstract class AbstractView extends CountingView implements LocalView {
    /*
     * Design: views and their life cycle.
     *
     * A weak update should cost no more than a write to memory that one thread has to itself. Yet no update may be
     * lost, even if that thread parks for ever or dies without a word. So any other thread must be able to merge a view
     * at any time, without the owner's help and while the owner goes on updating it.
     *
     * Three invariants make that safe.
     *
     * 1. An accepted update is either pending in exactly one open view, or in the global view, unless its owner takes
     *    it back. It moves only under the object's merge lock, so mergers never race each other, only owners.
     * 2. The object holds its views, and a view holds its thread weakly. Nothing leads from a thread to an object, so
     *    an object that nobody uses is collected with its views, and a view outlives its thread until it has been
     *    merged.
     * 3. A merge allocates and runs user code first, and changes the global view last. If it throws, the updates are
     *    still pending. The exceptions are reported: an accumulator's user code works on the global state itself, and a
     *    view without an owner drops the updates on which user code throws.
     *
     * What is left is the race between an owner and one merger. There are two protocols for it, and a type uses one or
     * both.
     *
     * - Published (PublishingView). The owner only appends, and announces a running total with a release store. The
     *   merger reads the total with acquire, takes all that lies between it and a watermark of its own, and moves the
     *   watermark. Neither waits for the other, and the owner pays no store-load fence. It suits counters, bags and
     *   queues.
     * - Guarded (GuardedView). The owner raises a flag around its update. The merger raises another, and waits for the
     *   owner's to drop. That costs the owner one fence on its own cache line, and lets the merger rewrite the view.
     *   The owner must not take the merge lock in the guard, and user code that it runs there holds up every merger.
     *
     * Follow one view from its first update to its end. GlobalView.local() finds no view for the thread, creates one,
     * and under the merge lock gives it a snapshot and links it into the ViewRegistry. Each update then records itself
     * by one of the protocols, stores a count, and compares that with a limit (CountingView). All that is rare lies
     * behind this one test: the policy's merge by count, and the notice that a sleeping consumer or a resting clock has
     * asked for.
     *
     * The owner's merge publishes what is pending and takes a new snapshot. A foreign merge, by mergeAll() or the
     * policy's clock, publishes without a pull, since the owner may be reading its snapshot. The clock marks the view
     * stale instead, and the owner pulls at its next weak read. In the end the owner closes the view, or a sweep of the
     * registry finds its thread dead. Either merges it a last time, gives back the room that it had reserved, and
     * unlinks it.
     *
     * Rejected: keeping the view in a ThreadLocal, which would tie the object's state to every pool thread that ever
     * used it, and which some pools clear between tasks; asking the owner to merge, which a parked or dead thread never
     * does; and the guard for all types, which would cost a counter's increment an atomic instruction.
     *
     * The protocols and the count are superclasses rather than fields, and their methods are final. So a weak update
     * reaches them without another load, and they stay inlined however many types a JVM uses.
     */

    /** Set by the timer, and cleared by the owner, under the merge lock. The owner polls it without the lock. */
    private volatile boolean stale;
    /** Whether threads borrow it. Set before it is published. */
    boolean shared;

    /** Its neighbours among the object's views. Guarded by the merge lock. */
    @Nullable
    AbstractView previous, next;
    /** Whether the clock's last merge of it failed, and has been reported. Guarded by the merge lock. */
    boolean failedLastTick;

    /** Creates a view for {@code thread}, or for no thread. Its first snapshot is taken when it is registered. */
    protected AbstractView(GlobalView<?> global, @Nullable Thread thread) {
        super(global, thread);
    }

    /**
     * Performs a foreign merge: moves the pending updates, or a prefix that holds all finished ones, to the global
     * view, and does not pull for the owner. The merge lock is held, and the owner may be running. If it throws, it has
     * changed nothing unless the type says otherwise, so it allocates before it publishes.
     */
    protected abstract void publishPending();

    /**
     * Rescues what it can after user code has made {@link #publishPending()} throw, in a view that is shared or whose
     * owner is dead. It merges each update that can be merged without the others, and hands {@code report} one failure
     * for each that cannot. The merge lock is held. A {@link VirtualMachineError} is passed on instead, and leaves
     * pending what is neither merged nor reported.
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

    /**
     * Performs a foreign merge. It reads the count of updates first, so every update that it then records as merged is
     * among those published.
     */
    final void mergeAsForeigner() {
        long counted = publishedCount();
        publishPending();
        markMerged(counted);
    }

    /**
     * Returns whether this is the view of a thread that has ended. If so, all that the thread did happens-before the
     * return (JLS 17.4.4), for virtual threads too. A thread that was collected has ended, or is a virtual one that
     * nothing can ever resume.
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

    /**
     * Wakes the policy's clock before a stale view is made fresh. The clock rests while all views are stale, and would
     * otherwise never mark this one again. It throws if the timer cannot be started.
     */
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
