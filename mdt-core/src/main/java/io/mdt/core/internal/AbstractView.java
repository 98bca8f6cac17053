package io.mdt.core.internal;

import io.mdt.core.LocalView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What all local views have in common: pulling, merging, closing, and obeying the policy. The design is in this
 * package's {@code package-info}.
 *
 * <p>Every weak update stores a running count, and ends by comparing it with a <em>limit</em>. All that is rare lies
 * behind that one test. The limit is normally the count at which the policy merges. A merger can lower it to
 * {@linkplain #requestNotice() ask for notice} of the next update, which is how a sleeping consumer and a resting clock
 * learn of weak updates without polling, and at no cost to the updates in between.
 */
public abstract class AbstractView extends Guard implements LocalView {
    private static final VarHandle UPDATES = Handles.field(MethodHandles.lookup(), "updates", long.class);
    private static final VarHandle LIMIT = Handles.field(MethodHandles.lookup(), "limit", long.class);
    private static final VarHandle MERGED_UPDATES = Handles.field(MethodHandles.lookup(), "mergedUpdates", long.class);
    private static final VarHandle NEXT_MERGE = Handles.field(MethodHandles.lookup(), "nextMerge", long.class);

    /** The limit of a view that is closed, or is to give notice. Every count is past it. */
    private static final long LOWERED = Long.MIN_VALUE;

    /** Counts the weak updates. The owner writes it with release; mergers read with acquire. */
    private long updates;

    /** Owners read it opaquely, and raise it by an exchange. Mergers lower it with a volatile write. */
    @SuppressWarnings("UnusedVariable") // It is read through its handle.
    private long limit;

    /**
     * The count as of the last merge. Mergers write it with release after they change the global view, and the owner
     * reads it with acquire: if it finds nothing pending, it also finds its updates in the global view.
     */
    private long mergedUpdates;

    /** The count at which the policy merges next. Access is opaque: an old value only costs a merge too many. */
    private long nextMerge;

    /** The token of the owner while it runs user code outside the guard. Any other thread looks only for its own. */
    private long userCodeRunner;

    private final GlobalView<?> global;

    /** Made once, so that an update allocates nothing even if it merges. */
    private final Runnable mergeByCountLocked = this::mergeByCountLocked;

    /** Written under the merge lock, by the owner or after the owner's death, so the owner reads it plainly. */
    private boolean closed;
    /** Whether the next weak read must pull. The owner clears it under the merge lock, and polls it without. */
    private volatile boolean stale;
    /** Whether threads borrow it. Set before it is published. */
    boolean shared;

    /** Its neighbours in the {@link ViewRegistry}. */
    @Nullable
    AbstractView previous, next;
    /** Whether the clock's last merge of it failed, and has been reported. Guarded by the merge lock. */
    boolean failedByClock;

    /** Creates a view for {@code thread}, or for no thread. Its first snapshot is taken when it is registered. */
    @SuppressWarnings("this-escape") // The method reference is only stored.
    protected AbstractView(GlobalView<?> global, @Nullable Thread thread) {
        super(thread);
        this.global = global;
        this.nextMerge = global.nextMergeAfter(0);
        this.limit = nextMerge;
    }

    /**
     * Performs a foreign merge: moves the pending updates, or a prefix that holds all finished ones, to the global
     * view, and does not pull for the owner. The merge lock is held, and the owner may be running.
     *
     * <p>It allocates and runs user code before it publishes, so if it throws it has changed nothing. But a view that
     * {@link #isOwnerless()} discards the updates on which user code throws, merges the others, and throws last. A
     * {@link VirtualMachineError} is no fault of an update, and discards none.
     */
    protected abstract void publishPending();

    /** Makes the global view the snapshot, in a type that has weak reads. For the owner, under the merge lock. */
    protected void takeSnapshot() {}

    /** Performs the owner's merge, with the merge lock held. A type overrides it if it can do better in one step. */
    protected void publishAndTakeSnapshot() {
        publishPending();
        takeSnapshot();
    }

    /** Does the part of the owner's merge that needs no lock. The owner calls it just before it takes the lock. */
    protected void prepareMerge() {}

    /** Gives back what this view had reserved, as its owner closes it or after its death. The merge lock is held. */
    protected void release() {}

    @Override
    public final void pull() {
        checkOpen();
        global.runLocked(() -> {
            wakeClockIfStale();
            takeSnapshot();
            markFresh();
        });
    }

    @Override
    public final void merge() {
        checkOpen();
        prepareMerge();
        global.runLocked(this::mergeAsOwner);
    }

    @Override
    public final void close() {
        if (!closed) {
            checkThread();
            prepareMerge();
            global.runLocked(() -> {
                publishAndTakeSnapshot();
                markNothingPending();
                global.drop(this);
            });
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

    /** Starts every update, weak or strong. */
    public final void checkOpen() {
        checkThread();
        if (closed) {
            throw new IllegalStateException("the view is closed");
        }
    }

    /** Starts every strong read. */
    protected final void checkThread() {
        assert !tied || refersTo(Thread.currentThread())
                : "the local view of " + get() + " was used by " + Thread.currentThread();
    }

    /** Starts every weak read: pulls if the policy's clock has run out. */
    protected final void pullIfStale() {
        checkThread();
        if (stale) {
            pull();
        }
    }

    /** Runs user code for the owner of a private view, outside the guard, and refuses its calls back. */
    protected final <T> T runUserCode(Supplier<T> code) {
        global.beforeUserCode(this);
        userCodeRunner = Threads.token();
        try {
            return code.get();
        } finally {
            userCodeRunner = FREE;
        }
    }

    /** Returns whether the calling thread is at work in this view, and the view is of {@code object} if not null. */
    final boolean isUsedByCaller(@Nullable GlobalView<?> object) {
        long token = Threads.token();
        return (holder == token || userCodeRunner == token) && (object == null || object == global);
    }

    /** Counts an update that runs as a {@link Step}, and returns true for that to return. */
    protected final boolean countUpdate() {
        UPDATES.setRelease(this, updates + 1);
        return true;
    }

    /** Ends an update that needs no guard: counts it, and merges or gives notice if that is due. */
    protected final void countUnguardedUpdate() {
        countUpdate();
        checkLimit();
    }

    /** Returns how often the owner has counted an update, to the owner. */
    protected final long updates() {
        return updates;
    }

    /** Returns how many weak updates there were, to any thread, and shows it what came before them. */
    protected long count() {
        return (long) UPDATES.getAcquire(this);
    }

    /** Returns at least the number of finished updates that are missing from the global view. For mergers. */
    protected final long unmergedUpdates() {
        return count() - mergedUpdates;
    }

    /** Ends every weak update. The count is read plainly, since any from the caller's own on will do. */
    final void checkLimit() {
        if (reachesLimit(updates)) {
            passLimit();
        }
    }

    /**
     * Returns whether an update must {@link #passLimit()}. It is asked after the count is stored: a limit that was read
     * before could be from long ago, if the thread lost its CPU in between.
     */
    protected final boolean reachesLimit(long count) {
        return count >= (long) LIMIT.getOpaque(this);
    }

    /**
     * The slow path of a weak update. It runs outside the guard, so a shared view may have several threads in here. The
     * update has been accepted, so a failure is logged rather than thrown.
     */
    protected final void passLimit() {
        if (closed) {
            return;
        }
        if (count() >= (long) NEXT_MERGE.getOpaque(this)) {
            mergeByCount();
        }
        if ((long) LIMIT.getAndSet(this, (long) NEXT_MERGE.getOpaque(this)) == LOWERED) {
            try {
                global.updateNoticed();
                global.wakeClock();
            } catch (Throwable failure) {
                requestNotice();
                Failures.log("The timer could not be started. The next update tries again.", failure);
            }
        }
    }

    /** If the merge is put off, the next update tries again, and a weak read before then pulls. */
    private void mergeByCount() {
        try {
            if (!shared) {
                prepareMerge();
            }
            if (!global.runLocked(global.waitOfUpdates(), mergeByCountLocked)) {
                markStale();
            }
        } catch (Throwable failure) {
            // A view that keeps failing keeps growing, so trying again at a fixed interval would be quadratic.
            long pending = count() - (long) MERGED_UPDATES.getAcquire(this);
            NEXT_MERGE.setOpaque(this, Math.max(global.nextMergeAfter(count()), count() + (shared ? 0 : pending)));
            Failures.log(
                    "A merge by count failed. What could not be merged stays pending, unless its view is shared or an accumulator's.",
                    failure);
        }
    }

    void mergeByCountLocked() {
        if (shared) {
            mergeIfShared();
        } else {
            mergeAsOwner();
        }
    }

    /**
     * Has the owner call {@link GlobalView#updateNoticed()} once, at the end of its next update. For mergers, which
     * then look for the updates that came before.
     *
     * <p>The owner pays no fence, so an update at this very moment may miss the request while its own store is not yet
     * visible to that look. Whoever relies on the notice therefore looks once more, a little later.
     */
    protected final void requestNotice() {
        if ((long) LIMIT.getVolatile(this) != LOWERED) {
            LIMIT.setVolatile(this, LOWERED);
        }
    }

    private void mergeAsOwner() {
        wakeClockIfStale();
        publishAndTakeSnapshot();
        markNothingPending();
        restartInterval();
        markFresh();
    }

    final void mergeIfShared() {
        if (shared) {
            mergeAsForeigner();
            restartInterval();
        }
    }

    /** A view whose merge throws stays. It has discarded what user code threw on, so a later sweep drops it. */
    final void mergeOrReap() {
        // Asked before the merge: a thread that dies after it may have made one more update.
        boolean dead = hasDeadOwner();
        mergeAsForeigner();
        if (dead) {
            global.drop(this);
        }
    }

    final void reapIfDead() {
        if (hasDeadOwner()) {
            mergeOrReap();
        }
    }

    /** Performs a foreign merge. It reads the count first, so every update that it records as merged is published. */
    final void mergeAsForeigner() {
        long counted = count();
        publishPending();
        markMerged(counted);
    }

    /** Starts counting toward the next merge. The limit stays too low, which costs one trip down the slow path. */
    private void restartInterval() {
        NEXT_MERGE.setOpaque(this, global.nextMergeAfter(count()));
    }

    /** Records that the owner has merged or discarded all its updates. The merge lock is held. */
    protected final void markNothingPending() {
        markMerged(count());
    }

    final void markMerged(long counted) {
        if (counted != mergedUpdates) {
            MERGED_UPDATES.setRelease(this, counted);
        }
    }

    /** Returns whether threads borrow this view, which then has no reads and needs no snapshot. */
    protected final boolean isShared() {
        return shared;
    }

    /** Returns whether nobody is there to discard an update on which user code throws, and fails every merge. */
    protected final boolean isOwnerless() {
        return shared || hasDeadOwner();
    }

    /**
     * Returns whether this is the view of a thread that has ended. If so, all that the thread did happens-before the
     * return (JLS 17.4.4), for virtual threads too. A thread that was collected has ended, or is a virtual one that
     * nothing can ever resume.
     */
    final boolean hasDeadOwner() {
        Thread thread = get();
        return tied && (thread == null || !thread.isAlive());
    }

    /** Returns whether the next weak read will pull. */
    protected final boolean isStale() {
        return stale;
    }

    /** Has the next weak read pull. */
    protected final void markStale() {
        stale = true;
    }

    /** The clock rests while all views are stale, so it is woken before one is made fresh. That may throw. */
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

    /** Returns whether this view is closed, to its owner. */
    protected final boolean isClosed() {
        return closed;
    }

    /** The limit stays lowered for good, since a counter's increment looks for a closed view only on the slow path. */
    final void markClosed() {
        release();
        markFresh();
        limit = LOWERED;
        closed = true;
    }
}
