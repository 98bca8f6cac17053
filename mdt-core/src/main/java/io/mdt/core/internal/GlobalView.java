package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.MergeLock.Wait;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What all global views have in common: the policy, finding or making the caller's view, and merging all views.
 *
 * @param <V> the type of the local views
 */
public abstract class GlobalView<V extends AbstractView> extends GuardedObject<V> {
    private static final long MIN_TICK_NANOS = 50_000;
    private static final long UNTIMED = 0;
    private static final int UNCOUNTED = 0;

    /** A count that no view lives to reach, and that nothing overflows with. */
    private static final long NEVER = Long.MAX_VALUE / 2;

    final ViewRegistry<V> views = new ViewRegistry<>();

    private final boolean sharesViews;
    private final int interval;
    /** Half the policy's bound on staleness, which leaves the other half for delays. */
    private final long tickNanos;

    private final boolean runsUserCode;

    /** Spares most objects a look at the {@link Reentry} notes. Handing a view over publishes it to its user. */
    private boolean hasUntiedViews;

    /** The {@link ViewCache}. It stays null under a policy with shared views. Set once, in the registry's monitor. */
    private @Nullable AbstractView @Nullable [] cache;
    /** Null if the policy has no clock, and until the first view. Set once, in the registry's monitor. */
    private volatile @Nullable MergeClock clock;

    /** What sets a type apart from the usual. */
    public enum Trait {
        /** It runs user code outside the merge lock, and refuses calls back from there too. */
        RUNS_USER_CODE,
        /** It has no weak reads, so nobody can tell if virtual threads borrow views under every policy. */
        LENDS_TO_VIRTUAL_THREADS
    }

    /** Creates an object with no views. */
    protected GlobalView(MergePolicy policy, Trait... traits) {
        super(
                new MergeLock(),
                requireNonNull(policy, "policy").hasSharedViews()
                        || List.of(traits).contains(Trait.LENDS_TO_VIRTUAL_THREADS));
        this.sharesViews = policy.hasSharedViews();
        this.interval = policy.interval().orElse(UNCOUNTED);
        this.tickNanos = policy.staleness().map(GlobalView::tickNanosFor).orElse(UNTIMED);
        this.runsUserCode = List.of(traits).contains(Trait.RUNS_USER_CODE);
    }

    private static long tickNanosFor(Duration staleness) {
        return Math.max(MIN_TICK_NANOS, NANOSECONDS.convert(staleness) / 2);
    }

    /** Constructs a view for {@code thread}, or for no thread. The merge lock is not held. */
    protected abstract V createView(@Nullable Thread thread);

    /** Prepares for a private view that is about to be registered, or throws to refuse it. The merge lock is held. */
    protected void admit(V view) {}

    /**
     * Follows an update whose view was {@linkplain #requestNotices() asked for notice}, on the owner's thread. It must
     * neither wait nor throw, and may also be called when the type has not asked.
     */
    protected void updateNoticed() {}

    /** Returns the calling thread's view if that is quick to find, which it never is with shared views. Wait-free. */
    @SuppressWarnings("unchecked") // Only this object's views are cached.
    public final @Nullable V cachedView() {
        return (V) ViewCache.find(cache);
    }

    /** Returns the calling thread's view, which it creates if need be. */
    public final V local() {
        V cached = cachedView();
        return cached != null ? cached : findOrRegister();
    }

    private V findOrRegister() {
        V found = localIfPresent();
        V view = found != null ? found : register(Thread.currentThread());
        ViewCache.offer(cache, view);
        return view;
    }

    /** Returns the calling thread's view, if it has one. */
    @SuppressWarnings("unchecked") // Only this object's views are in the table.
    public final @Nullable V localIfPresent() {
        return (V) views.findOwn();
    }

    /** Returns the view for a weak update on the object, or null if the caller is to borrow a shared one. */
    public final @Nullable V viewForUpdates() {
        if (sharesViews) {
            return null;
        }
        return lendsToCaller() ? localIfPresent() : local();
    }

    private boolean lendsToCaller() {
        return lends() && Threads.isVirtual(Thread.currentThread());
    }

    /** Returns the view whose pending updates the object's strong reads include, if there is one. */
    public final @Nullable V viewForStrongReads() {
        return sharesViews ? null : localIfPresent();
    }

    /** Returns whether the policy has the object's own operations use shared views, in place of {@link #local()}. */
    public final boolean hasSharedViews() {
        return sharesViews;
    }

    /** Returns a new view that is tied to no thread. */
    public final V newView() {
        hasUntiedViews = runsUserCode;
        return register(null);
    }

    /** Merges the views that the calling thread's weak updates on the object go to. */
    public final void merge() {
        if (sharesViews || lendsToCaller()) {
            runLocked(() -> Failures.<RuntimeException>rethrow(views.sweep(AbstractView::mergeIfShared, false)));
        }
        V own = viewForUpdates();
        if (own != null) {
            own.merge();
        }
    }

    /** Does {@link #merge()} if the caller may have pending updates, and creates no view. */
    public final void mergeCallersPending() {
        V view = viewForStrongReads();
        if (sharesViews || (view != null && view.hasPending())) {
            merge();
        }
    }

    /** Merges every view, and then throws if any of the merges did. */
    public final void mergeAll() {
        runLocked(readsHoldUpNoWriter() ? Wait.IN_TURN : Wait.PATIENTLY, this::mergeAllLocked);
    }

    /** Does {@link #mergeAll()} for a caller that holds the merge lock. */
    protected final void mergeAllLocked() {
        Failures.<RuntimeException>rethrow(mergeViews(/* byClock= */ false));
    }

    /** Merges every view, drops those of dead threads, and returns what the merges threw. The merge lock is held. */
    @Nullable
    Throwable mergeViews(boolean byClock) {
        return views.sweep(AbstractView::mergeOrReap, byClock);
    }

    /** Merges and drops the views of dead threads, and returns what the merges threw. The merge lock is held. */
    protected final @Nullable Throwable sweepDeadViews() {
        return views.sweep(AbstractView::reapIfDead, /* byClock= */ false);
    }

    /** Closes a view and forgets it. The merge lock is held. */
    final void drop(AbstractView view) {
        view.markClosed();
        ViewCache.evict(cache, view);
        views.remove(view);
    }

    /** Before it takes the lock, the caller makes any tick that the policy's clock has missed because it was busy. */
    @Override
    public final boolean runLocked(Wait wait, Runnable action) {
        if (runsUserCode) {
            checkNotInUserCode();
        }
        MergeClock current = clock;
        // A weak update that may not wait for a slow holder must not become one.
        boolean ticked = current == null || wait == Wait.UNLESS_SLOW || current.tickIfOwed(wait);
        return ticked && lock.run(wait, action);
    }

    /** Returns how a weak update waits for the merge lock, for work that it can put off. */
    final Wait waitOfUpdates() {
        return readsHoldUpNoWriter() ? Wait.UNLESS_SLOW : Wait.PATIENTLY;
    }

    @Override
    public final void checkNotInUserCode() {
        beforeUserCode(null);
        if (runsUserCode && isBorrowing(Threads.token())) {
            throw Failures.reentry();
        }
    }

    /**
     * Starts a weak update that runs user code in {@code view}, or in a shared view if that is null. It throws if the
     * caller is user code itself. Only in a shared view's update is that harmless until it would wait, and is refused
     * only then, since looking at those views would fetch other threads' cache lines.
     */
    public final void beforeUserCode(@Nullable AbstractView view) {
        checkLockNotHeld();
        AbstractView own = view != null && view.tied ? view : localIfPresent();
        if (Reentry.isInUse(own, this) || (hasUntiedViews && Reentry.isInNotedView(this))) {
            throw Failures.reentry();
        }
        if (view != null && !view.tied) {
            Reentry.note(view);
        }
    }

    /** Throws if the caller is user code that runs under the merge lock. */
    public final void checkLockNotHeld() {
        lock.checkNotHeld();
    }

    @Override
    final void afterStep(V view) {
        ((AbstractView) view).checkLimit();
    }

    /** Returns the number of open views. */
    @Override
    public final int count() {
        return views.count;
    }

    @Override
    public final void forEach(Consumer<? super V> action) {
        views.forEach(action);
    }

    /** Does {@link ViewRegistry#find} among the open views. The merge lock is held. */
    protected final @Nullable V findView(@Nullable V start, Predicate<? super V> action) {
        return views.find(start, action);
    }

    /** Returns whether a finished update may be missing from the global view. The merge lock is held. */
    protected final boolean hasUnmergedUpdates() {
        return findView(null, view -> view.unmergedUpdates() != 0) != null;
    }

    /**
     * Has {@link #updateNoticed()} follow each view's next update. The caller holds the merge lock, and must look again
     * as {@link AbstractView#requestNotice()} says.
     */
    protected final void requestNotices() {
        forEach(AbstractView::requestNotice);
    }

    /** Returns the count at which the policy merges a view next, if it is merged at {@code count}. */
    final long nextMergeAfter(long count) {
        return interval == UNCOUNTED ? NEVER : count + interval;
    }

    /** Has the policy's clock tick again, if there is one. It throws if the timer cannot be started. */
    final void wakeClock() {
        MergeClock current = clock;
        if (current != null) {
            current.wake();
        }
    }

    private V register(@Nullable Thread thread) {
        checkNotInUserCode();
        V view = createView(thread);
        if (views.countArrival()) {
            Result<@Nullable Throwable> sweep = new Result<>(this::sweepDeadViews);
            runLocked(waitOfUpdates(), sweep);
            Failures.log("The updates that a dead thread left could not be merged.", sweep.value());
        }
        prepareFor(view);
        // The first call refuses the view if the timer cannot start. The clock may be at rest again by the second.
        wakeClock();
        open(view);
        wakeClock();
        return view;
    }

    /** Gives a private view its first snapshot, and adds it. */
    void open(V view) {
        runLocked(() -> {
            admit(view);
            view.takeSnapshot();
            views.add(view);
        });
    }

    @Override
    protected final V createShared() {
        V created = createView(null);
        AbstractView view = created;
        view.shared = true;
        prepareFor(view);
        views.add(view);
        return created;
    }

    /** Creates what an object does without until it has such a view, and ties the view to the clock. */
    private void prepareFor(AbstractView view) {
        boolean needsCache = view.tied && !sharesViews;
        if ((needsCache && cache == null) || (tickNanos != UNTIMED && clock == null)) {
            synchronized (views) {
                cache = needsCache && cache == null ? new AbstractView[ViewCache.SLOTS] : cache;
                clock = tickNanos != UNTIMED && clock == null ? new MergeClock(this, tickNanos) : clock;
            }
        }
        if (clock != null) {
            // So its first update wakes the clock, whatever else has or has not.
            view.requestNotice();
        }
    }
}
