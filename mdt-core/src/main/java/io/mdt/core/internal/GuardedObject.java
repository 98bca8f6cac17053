package io.mdt.core.internal;

import static io.mdt.core.internal.Step.NOTHING;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.MergeLock.Wait;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An object that threads update through {@linkplain Guard guards}, and the only place where a guard is entered, left or
 * closed to its owner.
 *
 * <p>An owner takes the guard's word and then reads whether it is excluded or paused. A merger sets one of those flags
 * and then reads the word. That is Dekker's protocol, so all four accesses are volatile: either the owner backs out, or
 * the merger waits for it. Taking the word by compare-and-set keeps the other borrowers of a shared guard out as well,
 * so an update costs one atomic instruction on any view.
 *
 * <p>Each method here undoes what it has done in its own {@code finally}, and can do so by a mere write to a field. So
 * no error leaves anything held, not even an overflow of the stack.
 *
 * @param <G> the type of the guards: views, or the stocks of a limit
 */
public abstract class GuardedObject<G extends Guard> {
    /** How often an update waits for a merger and tries again, before it enters under the lock, which allocates. */
    private static final int WAITS_BEFORE_LOCKING = 8;

    @SuppressWarnings("UnnecessaryLambda") // It is linked now, so that waiting works in a full heap.
    private static final Runnable NO_ACTION = () -> {};

    /** The merge lock. Taking it here skips what {@link #runLocked} does first, which may throw. */
    protected final MergeLock lock;

    /** Null if no thread ever borrows. */
    private final @Nullable SharedViews<G> shared;

    /** Whether all owners are kept out of their guards. Only the holder of the merge lock writes it. */
    volatile boolean paused;

    /** Creates an object that has no guards yet, and that threads may or may not borrow some from. */
    @SuppressWarnings("this-escape") // The shared views only store the reference.
    protected GuardedObject(MergeLock lock, boolean lends) {
        this.lock = lock;
        this.shared = lends ? new SharedViews<>(this) : null;
    }

    /** Makes one more guard for threads to borrow. The merge lock is not held, and must not be taken. */
    protected abstract G createShared();

    /** Follows each step that was not refused, outside the guard and the merge lock. */
    void afterStep(G guard) {}

    /** Throws if the caller is user code that this object is running. */
    public void checkNotInUserCode() {
        lock.checkNotHeld();
    }

    /** Returns whether a weak update must not wait for the merge lock, because a read may hold that for long. */
    boolean readsHoldUpNoWriter() {
        return false;
    }

    /** Does {@link #update(Guard, Step, Object, Object, long)} with a step that needs only a number. */
    public final boolean update(@Nullable G own, Step.OfAmount<G> step, long amount) {
        return update(own, step, NOTHING, NOTHING, amount);
    }

    /** Does {@link #update(Guard, Step, Object, Object, long)} with a step that needs only an object. */
    public final <A> boolean update(@Nullable G own, Step.Of<G, A> step, A argument) {
        return update(own, step, argument, NOTHING, 0);
    }

    /**
     * Runs {@code step} once, in a guard, and returns its result.
     *
     * @param own the guard that the caller owns, or null to borrow a shared one
     */
    public final <A, B> boolean update(@Nullable G own, Step<G, A, B> step, A first, B second, long amount) {
        long token = Threads.token();
        G guard = own != null ? own : requireNonNull(shared).usual(token);
        // A step that throws may have changed something, so it counts as accepted.
        boolean accepted = true;
        if (!tryEnter(guard, token)) {
            guard = awaitEntry(own, token);
        }
        try {
            accepted = step.apply(guard, first, second, amount);
            return accepted;
        } finally {
            try {
                Guard.HOLDER.setRelease((Guard) guard, Guard.FREE);
            } catch (StackOverflowError noRoomForACall) {
                // This costs a second fence, and so is not the usual way out.
                guard.holder = Guard.FREE;
            }
            if (accepted) {
                afterStep(guard);
            }
        }
    }

    /** Enters unless another thread is inside or a merger keeps owners out. No call follows the compare-and-set. */
    private boolean tryEnter(Guard guard, long token) {
        if (!Guard.HOLDER.compareAndSet(guard, Guard.FREE, token)) {
            return false;
        }
        if (guard.excluded || paused) {
            guard.holder = Guard.FREE;
            return false;
        }
        return true;
    }

    /** Returns the guard that it has entered. */
    private G awaitEntry(@Nullable G own, long token) {
        checkNotInUserCode();
        for (int failures = 0; ; failures++) {
            G guard = own != null ? own : requireNonNull(shared).another(token, failures);
            boolean keptOut = own != null || paused;
            if (keptOut && readsHoldUpNoWriter()) {
                Backoff.nap(this, failures);
            } else if (keptOut && failures < WAITS_BEFORE_LOCKING) {
                lock.run(NO_ACTION);
            } else if (keptOut && lock.call(() -> tryEnter(guard, token))) {
                // Under the lock nobody is kept out, so mergers in a row cannot starve the caller.
                return guard;
            }
            if (tryEnter(guard, token)) {
                return guard;
            }
        }
    }

    /** Makes an update under the merge lock, with others kept out of the guard, so it may use what the lock guards. */
    public final boolean updateUnderLock(@Nullable G own, Predicate<G> step) {
        G guard = own != null ? own : requireNonNull(shared).usual(Threads.token());
        boolean accepted = callLocked(() -> callExcluding(guard, () -> step.test(guard)));
        if (accepted) {
            afterStep(guard);
        }
        return accepted;
    }

    /** Runs {@code action} under the merge lock unless the caller gives up waiting, and returns whether it did. */
    public boolean runLocked(Wait wait, Runnable action) {
        return lock.run(wait, action);
    }

    /** Runs {@code action} under the merge lock. */
    public final void runLocked(Runnable action) {
        runLocked(Wait.PATIENTLY, action);
    }

    /** Runs {@code action} under the merge lock, and returns its result. */
    public final <T extends @Nullable Object> T callLocked(Supplier<T> action) {
        Result<T> result = new Result<>(action);
        runLocked(result);
        return result.value();
    }

    /** Does {@link #callLocked}, unless the thread is interrupted while it waits for the lock. */
    public final <T extends @Nullable Object> T callLockedInterruptibly(Supplier<T> action)
            throws InterruptedException {
        Result<T> result = new Result<>(action);
        if (!runLocked(Wait.UNTIL_INTERRUPTED, result)) {
            throw new InterruptedException();
        }
        return result.value();
    }

    /**
     * Runs {@code action} under the merge lock, which the caller may hold already, while no owner enters a guard. One
     * that is inside already goes on, so the action {@linkplain #awaitOwner waits} for those whose state it needs.
     */
    public final void runPaused(Runnable action) {
        if (!lock.isHeldExclusively()) {
            runLocked(() -> runPaused(action));
            return;
        }
        boolean wasPaused = paused;
        paused = true;
        try {
            action.run();
        } finally {
            paused = wasPaused;
        }
    }

    /** Waits for the merge lock if owners are paused. For those whose updates need no guard. */
    public final void obeyPause() {
        if (paused) {
            lock.run(NO_ACTION);
        }
    }

    /** Runs {@code action} while the owner of {@code guard} is outside it. The merge lock is held. */
    public final void runExcluding(Guard guard, Runnable action) {
        runExcluding(guard, /* patiently= */ true, action);
    }

    /** Does {@link #runExcluding(Guard, Runnable)}, and returns the result. */
    public final <T extends @Nullable Object> T callExcluding(Guard guard, Supplier<T> action) {
        Result<T> result = new Result<>(action);
        runExcluding(guard, result);
        return result.value();
    }

    /**
     * Does {@link #runExcluding(Guard, Runnable)} and returns true, unless the caller is not patient and the owner does
     * not leave the guard at once.
     */
    public final boolean runExcluding(Guard guard, boolean patiently, Runnable action) {
        boolean wasExcluded = guard.excluded;
        guard.excluded = true;
        try {
            if (!leavesAtOnce(guard)) {
                if (!patiently) {
                    return false;
                }
                awaitSlowOwner(guard);
            }
            action.run();
            return true;
        } finally {
            guard.excluded = wasExcluded;
        }
    }

    private static boolean leavesAtOnce(Guard guard) {
        for (int failures = 0; failures < Backoff.PAUSES_BEFORE_PARKING && guard.holder != Guard.FREE; failures++) {
            Backoff.pause(0);
        }
        return guard.holder == Guard.FREE;
    }

    /**
     * Waits for an owner that has probably lost its CPU. Pausing the others gives that back at once. Otherwise a sweep
     * beside hundreds of busy threads would wait for a whole round of the scheduler at each such view.
     */
    private void awaitSlowOwner(Guard guard) {
        lock.markSlow();
        if (readsHoldUpNoWriter()) {
            awaitOwner(guard);
        } else {
            runPaused(() -> awaitOwner(guard));
        }
    }

    /** Waits until an owner that is paused or excluded has left its guard. It allocates nothing. */
    public final void awaitOwner(Guard guard) {
        for (int failures = 0; guard.holder != Guard.FREE; failures++) {
            // The owner wakes nobody as it leaves, since that would cost it a second fence.
            Backoff.nap(guard, failures);
        }
    }

    /** Returns how many guards there are. */
    public int count() {
        return shared == null ? 0 : shared.views.length;
    }

    /** Visits the guards that there are as the call begins. The merge lock is held. It allocates nothing. */
    @SuppressWarnings("unchecked") // They all come from createShared().
    public void forEach(Consumer<? super G> action) {
        for (Guard guard : requireNonNull(shared).views) {
            action.accept((G) guard);
        }
    }

    final boolean lends() {
        return shared != null;
    }

    /** Returns whether the thread with this token is in a shared guard, to that thread. */
    final boolean isBorrowing(long token) {
        return shared != null && shared.isBorrowing(token);
    }
}
