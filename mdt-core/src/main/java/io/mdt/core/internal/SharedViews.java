package io.mdt.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The few views that all threads borrow under a policy with shared views. */
final class SharedViews {
    /*
     * Design: shared views.
     *
     * A view for each thread is fastest, but a server has hundreds of pool threads or a virtual thread for each
     * request, and thousands of objects. Its memory would grow with threads times objects, and a thread that makes one
     * update would pay for registering a view. Only as many threads run at once as there are cores, so a few views are
     * enough if the threads take turns at them.
     *
     * The invariants:
     *
     * 1. A shared view is an ordinary view that is tied to no thread. So mergeAll(), the clock and exact reads need no
     *    code of their own for it. All its merges are foreign ones.
     * 2. Whoever is in its guard is its owner. A thread enters by a compare-and-set, which keeps out mergers and other
     *    borrowers at once, and leaves by a release store, so each borrower sees all that the earlier ones wrote
     *    (GuardedView).
     * 3. A thread holds a view for one update, and never takes the merge lock meanwhile. So a merger waits for one
     *    update at most, and nothing is registered or allocated for a thread.
     *
     * A weak update calls borrow(). That tries the view which the thread last found free, and usually gets it: busy
     * threads settle on one view each, and keep its cache line. If that view is in use, the thread tries the next. If
     * that is in use too, it takes the merge lock and doubles the views, up to a few for each core; they never shrink.
     * If a merger is the reason, the thread waits for the lock instead, and borrows under it, where no view is
     * excluded.
     *
     * A borrower can lose its CPU, and with many more threads than cores that can happen in every view at once. The
     * others then yield, and later nap, so that it gets the CPU back.
     *
     * Rejected: a view for each core, since the JVM neither tells a thread its core nor keeps it there; a lock for each
     * view beside its guard, which would be a second atomic instruction; and a ThreadLocal for the thread's usual view,
     * which would allocate in every virtual thread. The price of borrowing is that a thread's updates are spread over
     * the views. So a shared view has no weak reads, and the types whose updates depend on their view's earlier ones
     * refuse the policy: the queue, the deque, the set and the value.
     */

    private static final int YIELDS_BEFORE_NAPPING = 16;
    private static final int HINTED_THREADS = 1024;

    /** Where each thread looks first, in any object, by its id. Access is plain, since any value will do. */
    private static final int[] HINTS = new int[HINTED_THREADS];

    private final GlobalView<?> global;

    /** Empty, or a power of two of open views. Replaced under the merge lock, and the volatile write publishes them. */
    private volatile AbstractView[] views = {};

    SharedViews(GlobalView<?> global) {
        this.global = global;
    }

    /** Returns a view in whose guard the caller now is. */
    AbstractView borrow() {
        long token = Threads.token();
        AbstractView[] current = views;
        if (current.length > 0) {
            AbstractView usual = current[HINTS[hintOf(token)] & (current.length - 1)];
            if (usual.tryBorrow(token)) {
                return usual;
            }
        }
        return borrowAnother(token);
    }

    /** Merges each view, restarts its count if the policy has one, and then throws if any merge did. For mergers. */
    void mergeEach(boolean restartIntervals) {
        Throwable failures = null;
        for (AbstractView view : views) {
            Throwable failure = ViewRegistry.tryMerge(view, /* ownerless= */ true);
            failures = failure == null ? failures : Failures.combine(failures, failure);
            if (restartIntervals) {
                view.restartSharedInterval();
            }
        }
        Failures.<RuntimeException>rethrow(failures);
    }

    /** Throws if the caller is in the middle of an update, for which a merger would wait. */
    void checkNotBorrowing() {
        long token = Threads.token();
        for (AbstractView view : views) {
            if (view.isBorrowedBy(token)) {
                throw Failures.reentry();
            }
        }
    }

    private AbstractView borrowAnother(long token) {
        checkNotBorrowing();
        boolean interrupted = false;
        try {
            for (int failures = 0; ; failures++) {
                AbstractView view = tryBorrowAnother(token);
                if (view != null) {
                    return view;
                } else if (failures < YIELDS_BEFORE_NAPPING) {
                    stepAside();
                } else {
                    interrupted |= Backoff.nap(this, failures - YIELDS_BEFORE_NAPPING);
                }
            }
        } finally {
            Backoff.restoreInterrupt(interrupted);
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it. A nap would leave the CPU idle for 50 µs.
    private static void stepAside() {
        Thread.yield();
    }

    private @Nullable AbstractView tryBorrowAnother(long token) {
        AbstractView[] seen = views;
        boolean mayGrow = seen.length < Threads.MOST_KEPT_APART;
        boolean wasMerging = anyIsExcluded(seen);
        AbstractView view = tryBorrowAmong(seen, mayGrow ? Math.min(1, seen.length) : seen.length, token);
        if (view != null) {
            return view;
        }
        boolean merging = wasMerging || anyIsExcluded(seen);
        if (!merging && !mayGrow) {
            return null;
        }
        // Under the lock no view is excluded, so merges in a row cannot starve the caller.
        global.lock();
        try {
            if (!merging && views == seen) {
                doubleViews(seen);
            }
            return tryBorrowAmong(views, views.length, token);
        } finally {
            global.unlock();
        }
    }

    /** Tries to borrow one of so many views, starting behind the caller's usual one, and makes it the usual one. */
    private static @Nullable AbstractView tryBorrowAmong(AbstractView[] views, int attempts, long token) {
        int hint = HINTS[hintOf(token)];
        for (int attempt = 1; attempt <= attempts; attempt++) {
            AbstractView view = views[(hint + attempt) & (views.length - 1)];
            if (!view.isExcluded() && view.tryBorrow(token)) {
                HINTS[hintOf(token)] = hint + attempt;
                return view;
            }
        }
        return null;
    }

    private static boolean anyIsExcluded(AbstractView[] views) {
        for (AbstractView view : views) {
            if (view.isExcluded()) {
                return true;
            }
        }
        return false;
    }

    /** Opens as many views again, or the first. The merge lock is held. If it throws, the views are as before. */
    private void doubleViews(AbstractView[] former) {
        AbstractView[] doubled = Arrays.copyOf(former, Math.max(1, 2 * former.length));
        int opened = former.length;
        try {
            for (; opened < doubled.length; opened++) {
                doubled[opened] = global.openSharedView();
            }
            views = doubled;
        } catch (Throwable failure) {
            while (opened > former.length) {
                global.drop(doubled[--opened]);
            }
            throw failure;
        }
    }

    private static int hintOf(long token) {
        return (int) token & (HINTED_THREADS - 1);
    }
}
