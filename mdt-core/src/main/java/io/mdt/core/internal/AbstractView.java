package io.mdt.core.internal;

import io.mdt.core.LocalView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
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
 * <p>Every weak update ends by storing a running count and comparing it with a <em>limit</em>, and all that is rare lies
 * behind that one test. The limit is normally the count at which the policy merges. A merger can lower it to
 * {@linkplain #requestNotice() ask for notice} of the next update, which is how a sleeping consumer and a resting clock
 * learn of weak updates without polling, and at no cost to the updates in between. For a counter's
 * {@linkplain #addOneToSum() increment}, that count is the update itself and its only store.
 *
 * <p>The paths of weak operations are final methods, so they stay inlined however many types one JVM uses.
 */
public abstract class AbstractView extends GuardedView implements LocalView {
    private static final VarHandle MERGED_UPDATES = Handles.field(MethodHandles.lookup(), "mergedUpdates", long.class);

    /** The limit of a view that is closed, or is to give notice. Every count is past it. */
    private static final long LOWERED = Long.MIN_VALUE;

    // What an update that has reached the limit must do.
    private static final int MERGE_DUE = 1;
    private static final int NOTICE_DUE = 2;

    /**
     * The count as of the last merge. Mergers write it with release after they change the global view, and the
     * owner reads it with acquire: if it finds nothing pending, it also finds its updates in the global view.
     */
    private long mergedUpdates;

    /** The count at which the policy merges next. Only the owner touches it, or a merger that excludes it. */
    private long nextMerge;
    /** Set by the timer, and cleared by the owner, under the merge lock. The owner polls it without the lock. */
    private volatile boolean stale;
    /** Whether threads borrow it. Set before it is published. */
    boolean shared;
    /** Written under the merge lock, by the owner or after the owner's death, so the owner reads it plainly. */
    private boolean closed;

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
        if (!closed) {
            checkThread();
            mergeAsOwner(true);
        }
    }

    @Override
    public boolean hasPending() {
        checkThread();
        return count() != (long) MERGED_UPDATES.getAcquire(this);
    }

    @Override
    public String toString() {
        return closed ? "View[closed]" : "View[open]";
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

    /** Starts every update, weak or strong. */
    public final void checkOpen() {
        checkThread();
        if (closed) {
            throw new IllegalStateException("the view is closed");
        }
    }

    /** Starts every strong read. */
    protected final void checkThread() {
        assert !tied || belongsToCaller() : "the local view of " + get() + " was used by " + Thread.currentThread();
    }

    /** Starts every weak read: pulls if the policy's clock has run out. */
    protected final void pullIfStale() {
        checkThread();
        if (stale) {
            pull();
        }
    }

    /** Ends every weak update: merges if the policy's count has run out, and gives notice if a merger wants it. */
    protected final void countUpdate() {
        if (countReachesLimit() && !closed) {
            perform(raiseLimit());
        }
    }

    /** Does {@link #countUpdate()} for an update in the guard, so that whoever enters next finds it counted. */
    protected final void countAndLeaveGuard() {
        int duties;
        try {
            duties = countReachesLimit() && !closed ? raiseLimit() : 0;
        } finally {
            leaveGuard();
        }
        if (duties != 0) {
            perform(duties);
        }
    }

    /** Performs a whole weak update of a counter. The test of the limit also finds a closed view. */
    public final void addToSum(long amount) {
        checkThread();
        long newTotal = total + amount;
        publishTotal(newTotal);
        SUM_AT_LAST_ADD.setRelease(this, newTotal + increments);
        if (countReachesLimit()) {
            if (closed) {
                // No merger visits a closed view, so nobody has seen the update.
                total -= amount;
                updates--;
            }
            passCountersLimit();
        }
    }

    /** Does {@code addToSum(1)} with a single store. */
    public final void addOneToSum() {
        checkThread();
        long count = increments + 1;
        INCREMENTS.setRelease(this, count);
        if (count + updates >= (long) LIMIT.getOpaque(this)) {
            if (closed) {
                increments--;
            }
            passCountersLimit();
        }
    }

    /** A counter's owner looks for a pause only here, so whoever pauses it also lowers its limit. */
    private void passCountersLimit() {
        checkOpen();
        perform(raiseLimit());
        obeyPause();
    }

    /** The limit is read last. Read first, it could be from long ago, if the thread lost its CPU in between. */
    private boolean countReachesLimit() {
        long count = updates + 1;
        UPDATES.setRelease(this, count);
        return count + increments >= (long) LIMIT.getOpaque(this);
    }

    /** The first half of the slow path, which takes no lock. Returns the duties for the second. */
    private int raiseLimit() {
        int duties = 0;
        if (count() >= nextMerge) {
            // If this merge fails, the next attempt comes a whole interval later.
            nextMerge = count() + global.interval();
            duties = MERGE_DUE;
        }
        return (long) LIMIT.getAndSet(this, nextMerge) == LOWERED ? duties | NOTICE_DUE : duties;
    }

    /**
     * The second half, by which time a shared view may have another owner. The update is accepted by now, so a failure is
     * logged rather than thrown.
     */
    private void perform(int duties) {
        if ((duties & NOTICE_DUE) != 0) {
            giveNotice();
        }
        if ((duties & MERGE_DUE) != 0) {
            mergeByCount();
        }
    }

    private void mergeByCount() {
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

    private void giveNotice() {
        try {
            global.noticeUpdate();
        } catch (Throwable failure) {
            requestNotice();
            Failures.log("The timer could not be started. The next update tries again.", failure);
        }
    }

    /**
     * Has the owner call {@link GlobalView#noticeUpdate()} once, at the end of its next update. For mergers, which then
     * look for the updates that came before.
     *
     * <p>The owner pays no fence, so an update at this very moment may miss the request while its own store is not yet
     * visible to that look. Whoever relies on the notice therefore looks once more, a little later.
     */
    protected final void requestNotice() {
        if ((long) LIMIT.getVolatile(this) != LOWERED) {
            LIMIT.setVolatile(this, LOWERED);
        }
    }

    /** Records that the owner has discarded its pending updates. The merge lock is held. */
    protected final void markNothingPending() {
        MERGED_UPDATES.setRelease(this, count());
    }

    /** Returns the running total, to the owner. */
    protected final long total() {
        return total;
    }

    /** Sets the running total. Without release, a merger could see the total before what the owner did to earn it. */
    protected final void publishTotal(long newTotal) {
        TOTAL.setRelease(this, newTotal);
    }

    /** Returns the running total, to a merger. */
    protected final long publishedTotal() {
        return (long) TOTAL.getAcquire(this);
    }

    /** Returns a counter's total with its increments, to the owner. */
    protected final long sum() {
        return total + increments;
    }

    /**
     * Returns what {@link #sum()} was at some moment of the call, to a merger, and never waits. The two words belong together
     * unless there are increments and an addition was counted meanwhile, and then the sum that it left will do.
     */
    protected final long publishedSum() {
        long additions = (long) UPDATES.getAcquire(this);
        long seenTotal = publishedTotal();
        long seenIncrements = (long) INCREMENTS.getAcquire(this);
        boolean together = seenIncrements == 0 || additions == (long) UPDATES.getAcquire(this);
        return together ? seenTotal + seenIncrements : (long) SUM_AT_LAST_ADD.getAcquire(this);
    }

    /** Returns at least the number of finished updates that are missing from the global view. For mergers. */
    protected final long unmergedUpdates() {
        return publishedCount() - mergedUpdates;
    }

    private long count() {
        return updates + increments;
    }

    private long publishedCount() {
        return (long) UPDATES.getAcquire(this) + (long) INCREMENTS.getAcquire(this);
    }

    /** Returns whether threads borrow this view, which then has no reads and needs no snapshot. */
    protected final boolean isShared() {
        return shared;
    }

    /** Returns whether the policy's clock has run out, so that the next weak read will pull. */
    protected final boolean isStale() {
        return stale;
    }

    /** Returns whether this is the calling thread's own view. */
    public final boolean belongsToCaller() {
        return refersTo(Thread.currentThread());
    }

    final void open() {
        takeSnapshot();
        restartInterval();
    }

    /** The count is read first, so every update that it counts is among those published. */
    final void mergeAsForeigner() {
        long counted = publishedCount();
        publishPending();
        if (counted != mergedUpdates) {
            MERGED_UPDATES.setRelease(this, counted);
        }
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

    /** The limit stays lowered, for {@link #addToSum} and {@link #addOneToSum}. */
    final void markClosed() {
        release();
        markFresh();
        limit = LOWERED;
        mergedUpdates = count();
        closed = true;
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

    /** Plain access is enough: only the owner and mergers use these fields, and here one thread is both. */
    private void restartInterval() {
        mergedUpdates = count();
        nextMerge = mergedUpdates + global.interval();
        if (limit != LOWERED) {
            limit = nextMerge;
        }
    }

    /** Does the same for a merger of a shared view. The limit is now too low, which costs one trip down the slow path. */
    final void restartSharedInterval() {
        excludeOwner();
        nextMerge = mergedUpdates + global.interval();
        admitOwner();
    }
}
