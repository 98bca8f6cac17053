package io.mdt.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The few views that all threads borrow under a policy with shared views.
 *
 * <p>They are ordinary views that are tied to no thread, so merges, policies and exact reads treat them as any other. A
 * weak update {@linkplain #borrow() borrows} one by entering its {@linkplain GuardedView guard}, records itself, and
 * gives it back by leaving. Nothing is registered or allocated for a thread.
 *
 * <p>A thread returns to the view that it last found free, so busy threads settle on one each and keep its cache line.
 * The views double when a thread finds both that one and the next in use, and never shrink. A borrower can lose its CPU, and with many more
 * threads than cores that can happen in every view at once. The others then step aside, so that it gets the CPU back.
 */
final class SharedViews {
    private static final int MOST_VIEWS =
            Integer.highestOneBit(4 * Runtime.getRuntime().availableProcessors());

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

    /** Returns the views as of now. The caller must not change the array. */
    AbstractView[] all() {
        return views;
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
        boolean mayGrow = seen.length < MOST_VIEWS;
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

    /** Tries so many views, from the one after the caller's usual one. */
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

    /** The merge lock is held. If it throws, the views are as before. */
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
