package io.mdt.core.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * How a view counts its updates, and learns when to merge, give notice or refuse.
 *
 * <p>Every weak update ends by storing a running count and comparing it with a <em>limit</em>, and all that is rare
 * lies behind that one test. The limit is normally the count at which the policy merges. A merger can lower it to
 * {@linkplain #requestNotice() ask for notice} of the next update, which is how a sleeping consumer and a resting clock
 * learn of weak updates without polling, and at no cost to the updates in between. For a counter's {@linkplain
 * #addOneToSum() increment}, that count is the update itself and its only store.
 */
abstract class CountingView extends PublishingView {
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
    /** Written under the merge lock, by the owner or after the owner's death, so the owner reads it plainly. */
    private boolean closed;

    CountingView(GlobalView<?> global, @Nullable Thread thread) {
        super(global, thread);
    }

    /** Makes the merge that the policy's count asks for. It must not throw. */
    abstract void mergeByCount();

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

    /** Returns whether this is the calling thread's own view. */
    public final boolean belongsToCaller() {
        return refersTo(Thread.currentThread());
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

    /**
     * The slow path of a counter's update. A counter has no guard, so its owner looks for a pause only here, and
     * whoever pauses it must also lower its limit.
     */
    private void passCountersLimit() {
        checkOpen();
        perform(raiseLimit());
        obeyPause();
    }

    /**
     * Counts one update, and returns whether it must take the slow path. The limit is read after the count is stored.
     * Read before, it could be from long ago, if the thread lost its CPU in between.
     */
    private boolean countReachesLimit() {
        long count = updates + 1;
        UPDATES.setRelease(this, count);
        return count + increments >= (long) LIMIT.getOpaque(this);
    }

    /**
     * The first half of the slow path, which takes no lock and so may run in the guard. It sets the limit to the count
     * of the next merge, and returns the duties for {@link #perform}.
     */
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
     * The second half of the slow path, outside the guard, so a shared view may have another owner by now. The update
     * has been accepted, so a failure is logged rather than thrown.
     */
    private void perform(int duties) {
        if ((duties & NOTICE_DUE) != 0) {
            giveNotice();
        }
        if ((duties & MERGE_DUE) != 0) {
            mergeByCount();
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

    /** Returns at least the number of finished updates that are missing from the global view. For mergers. */
    protected final long unmergedUpdates() {
        return publishedCount() - mergedUpdates;
    }

    /**
     * Records that the owner has merged everything, and starts counting toward the next merge. Plain access is enough:
     * only the owner and mergers use these fields, and here one thread is both.
     */
    final void restartInterval() {
        mergedUpdates = count();
        nextMerge = mergedUpdates + global.interval();
        if (limit != LOWERED) {
            limit = nextMerge;
        }
    }

    /**
     * Starts counting toward the next merge, for a merger of a shared view. It leaves the limit too low, which costs
     * the next borrower one trip down the slow path.
     */
    final void restartSharedInterval() {
        excludeOwner();
        nextMerge = mergedUpdates + global.interval();
        admitOwner();
    }

    /** Returns whether all updates have been merged, to the owner. */
    final boolean isAllMerged() {
        return count() == (long) MERGED_UPDATES.getAcquire(this);
    }

    /** Records that a foreign merge has published at least so many updates. */
    final void markMerged(long counted) {
        if (counted != mergedUpdates) {
            MERGED_UPDATES.setRelease(this, counted);
        }
    }

    final boolean isClosed() {
        return closed;
    }

    /**
     * Marks the view closed. Its limit stays lowered for good, since {@link #addToSum} and {@link #addOneToSum} look
     * for a closed view only on the slow path.
     */
    final void refuseUpdates() {
        limit = LOWERED;
        mergedUpdates = count();
        closed = true;
    }
}
