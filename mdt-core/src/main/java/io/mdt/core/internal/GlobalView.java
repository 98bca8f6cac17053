package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.MergePolicy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What all global views have in common: the merge lock, the policy, and finding or making the caller's view. The open
 * views are in its {@link ViewRegistry}.
 *
 * @param <V> the type of the local views
 */
public abstract class GlobalView<V extends AbstractView> extends ViewRegistry<V> {
    private static final WeakTimer TIMER = new WeakTimer("mdt-merge-timer");
    private static final long MIN_TICK_NANOS = 50_000;
    private static final long UNTIMED = 0;

    /** An interval that no view lives to reach, and that no count overflows with. */
    private static final long UNCOUNTED = Long.MAX_VALUE / 2;

    private final MergeLock lock;
    private final long interval;
    /** Half the policy's bound on staleness, which leaves the other half for delays. */
    private final long tickNanos;
    /** Null unless the policy has shared views. */
    private final @Nullable SharedViews sharedViews;

    /** Null if the policy has no clock, and until the first view. Set under the merge lock, and read without it. */
    private volatile @Nullable MergeClock clock;

    /** Creates an object with no views. */
    @SuppressWarnings("this-escape") // As below.
    protected GlobalView(MergePolicy policy) {
        this(policy, new MergeLock());
    }

    /** Creates one whose merge lock also guards something else. */
    @SuppressWarnings("this-escape") // The shared views only store the reference.
    protected GlobalView(MergePolicy policy, MergeLock lock) {
        requireNonNull(policy, "policy");
        this.lock = lock;
        this.interval = policy.interval().isPresent() ? policy.interval().getAsInt() : UNCOUNTED;
        this.tickNanos = policy.staleness().map(GlobalView::tickNanosFor).orElse(UNTIMED);
        this.sharedViews = policy.hasSharedViews() ? new SharedViews(this) : null;
    }

    private static long tickNanosFor(Duration staleness) {
        return Math.max(MIN_TICK_NANOS, NANOSECONDS.convert(staleness) / 2);
    }

    /** Constructs a view for {@code thread}, or for no thread. The merge lock is held only for a shared view. */
    protected abstract V createView(@Nullable Thread thread);

    /** Prepares for a view that is about to be registered, or refuses it by throwing. The merge lock is held. */
    protected void admit(V view) {}

    /**
     * Follows an update whose view was {@linkplain #requestNotices() asked for notice}, on the owner's thread. It must
     * neither wait nor throw, and may also be called when the type has not asked.
     */
    protected void updateNoticed() {}

    /** Returns the calling thread's view, which it creates if need be. */
    @SuppressWarnings("unchecked") // Only this object's views are cached.
    public final V local() {
        AbstractView cached = cachedView();
        return cached != null ? (V) cached : findOrRegister();
    }

    private V findOrRegister() {
        V found = localIfPresent();
        V view = found != null ? found : register(Thread.currentThread());
        offerToCache(view);
        return view;
    }

    /** Returns the calling thread's view, if it has one. */
    @SuppressWarnings("unchecked") // Only register() adds entries.
    public final @Nullable V localIfPresent() {
        return (V) findEntry();
    }

    /** Returns whether the object's own operations use shared views, in place of {@link #local()}. */
    public final boolean hasSharedViews() {
        return sharedViews != null;
    }

    /** Returns a shared view. The caller is in its guard, and must leave it whatever happens. */
    @SuppressWarnings("unchecked") // They all come from createView().
    public final V borrow() {
        return (V) requireNonNull(sharedViews).borrow();
    }

    /** Returns the view whose pending updates the object's strong reads include, if there is one. */
    public final @Nullable V viewForStrongReads() {
        return hasSharedViews() ? null : localIfPresent();
    }

    /** Returns a new view that is tied to no thread. */
    public final V newView() {
        return register(null);
    }

    /** Merges every view, and then throws if any of the merges did. */
    public final void mergeAll() {
        lock();
        try {
            mergeAllLocked();
        } finally {
            unlock();
        }
    }

    /** Merges the calling thread's view, or else the shared views. */
    public final void merge() {
        if (sharedViews == null) {
            local().merge();
            return;
        }
        lock();
        try {
            sharedViews.mergeEach(interval != UNCOUNTED);
        } finally {
            unlock();
        }
    }

    /** Does {@link #merge()} if the caller may have pending updates, and creates no view. */
    public final void mergeCallersPending() {
        V view = viewForStrongReads();
        if (hasSharedViews() || (view != null && view.hasPending())) {
            merge();
        }
    }

    final void mergeSharedView(AbstractView view) {
        lock();
        try {
            Failures.<RuntimeException>rethrow(tryMerge(view, true));
        } finally {
            unlock();
        }
    }

    /**
     * Takes the merge lock. If the policy's clock has found the lock busy, the caller first makes the tick that it
     * missed.
     */
    public final void lock() {
        checkNotReentered();
        MergeClock owed = clockIfTickOwed();
        if (owed != null) {
            lock.lock();
            owed.tickAndUnlock();
        }
        lock.lock();
    }

    /** Takes the merge lock even if the heap is full. It leaves any tick that the clock is owed to the next holder. */
    protected final void lockEvenWithoutMemory() {
        lock.lockEvenWithoutMemory();
    }

    /** Takes the merge lock for a wait that an interrupt must end. */
    protected final void lockInterruptibly() throws InterruptedException {
        checkNotReentered();
        MergeClock owed = clockIfTickOwed();
        if (owed != null) {
            lock.lockInterruptibly();
            owed.tickAndUnlock();
        }
        lock.lockInterruptibly();
    }

    private @Nullable MergeClock clockIfTickOwed() {
        MergeClock current = clock;
        return current != null && current.isTickOwed() ? current : null;
    }

    /** Takes the merge lock unless it is busy. For the timer, which must not wait. */
    protected final boolean tryLock() {
        return lock.tryLock();
    }

    /** Releases the merge lock. */
    public final void unlock() {
        lock.unlock();
    }

    /** Waits until whoever holds the merge lock has released it, so that a read finds the views at rest. */
    public final void awaitMerger() {
        try {
            lock();
        } catch (OutOfMemoryError cannotQueue) {
            // The caller's update may be accepted by now. Without the pause, the read merely has to look again.
            return;
        }
        unlock();
    }

    /** Throws if the calling thread is inside user code that this object runs outside the merge lock. */
    protected void checkNotReentered() {}

    /**
     * Throws if the caller has borrowed a shared view. A type that runs user code in a borrowed view calls it from
     * {@link #checkNotReentered()}.
     */
    protected final void checkNotBorrowing() {
        if (sharedViews != null) {
            sharedViews.checkNotBorrowing();
        }
    }

    /** Throws if the caller is user code that this object runs, for operations that do not take the merge lock. */
    public final void checkNotInUserCode() {
        checkLockNotHeld();
        checkNotReentered();
    }

    /** Does the half of {@link #checkNotInUserCode()} that concerns the merge lock. */
    public final void checkLockNotHeld() {
        lock.checkNotHeld();
    }

    /** Returns the timer that all objects share. */
    protected static WeakTimer timer() {
        return TIMER;
    }

    /** Passes an owner's notice on to all who may have asked for it. It throws if the timer cannot be started. */
    final void noticeUpdate() {
        updateNoticed();
        wakeClock();
    }

    /** Has the policy's clock tick again, if there is one. It throws if the timer cannot be started. */
    final void wakeClock() {
        MergeClock current = clock;
        if (current != null) {
            current.wake();
        }
    }

    /** Returns the weak updates from one merge by count to the next. */
    final long interval() {
        return interval;
    }

    private V register(@Nullable Thread thread) {
        V view = createView(thread);
        Throwable failure = null;
        lock();
        try {
            failure = countArrival();
            if (thread != null && !hasSharedViews()) {
                createCache();
            }
            open(view);
            return view;
        } finally {
            unlock();
            Failures.log("The updates that a dead thread left could not be merged.", failure);
        }
    }

    /** Creates and registers one more shared view. The merge lock is held. */
    final AbstractView openSharedView() {
        V view = createView(null);
        ((AbstractView) view).shared = true;
        open(view);
        return view;
    }

    private void open(V view) {
        startClock();
        admit(view);
        view.open();
        link(view);
    }

    private void startClock() {
        if (tickNanos != UNTIMED && clock == null) {
            clock = new MergeClock(this, tickNanos);
        }
        wakeClock();
    }
}
