package io.mdt.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The few views that all threads borrow under a policy with shared views, or the stocks of a limit.
 *
 * @param <G> their type
 */
final class SharedViews<G extends Guard> {
    /*
     * Design: shared views.
     *
     * A view for each thread is fastest, but a server has hundreds of pool threads or a virtual thread for each
     * request, and thousands of objects. Its memory would grow with threads times objects, and a thread that makes one
     * update would pay for registering a view. Only as many threads run at once as there are cores, so a few views are
     * enough if the threads take turns at them.
     *
     * A shared view is an ordinary view that is tied to no thread, so mergeAll(), the clock and exact reads need no
     * code of their own for it. Whoever is in its guard is its owner, for one update (GuardedObject). This class only
     * says which guard to try.
     *
     * A thread first tries the view which it last found free, and usually gets it: busy threads settle on one view
     * each, and keep its cache line. If that view is in use, the thread looks at the next. If that is in use too, it
     * doubles the views, up to a few for each core; they never shrink. None of this takes the merge lock, which a read
     * may hold while it waits for an update that has stalled.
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
    private static final int INTS_PER_CACHE_LINE = 16;
    private static final Guard[] NONE = {};

    /**
     * Where each thread looks first, in any object, by its id. Each hint has a cache line to itself, or a thread that
     * moves on would slow its neighbours. Access is plain, since any value will do.
     */
    private static final int[] HINTS = new int[HINTED_THREADS * INTS_PER_CACHE_LINE];

    private final GuardedObject<G> object;

    /** Empty, or a power of two of views. Replaced under the monitor, and the volatile write publishes them. */
    volatile Guard[] views = NONE;

    SharedViews(GuardedObject<G> object) {
        this.object = object;
    }

    /** Returns the view that the thread with this token tries first. */
    @SuppressWarnings("unchecked") // They all come from the object.
    G usual(long token) {
        Guard[] current = views;
        if (current.length == 0) {
            current = grow(current);
        }
        return (G) current[HINTS[hintOf(token)] & (current.length - 1)];
    }

    /** Returns the view to try next, after so many were in use. If all are, it first adds more, or waits a little. */
    G another(long token, int failures) {
        Guard[] seen = views;
        boolean mayGrow = seen.length < Threads.MOST_KEPT_APART;
        G free = findFree(seen, mayGrow ? 1 : seen.length, token);
        if (free == null && mayGrow) {
            try {
                free = findFree(grow(seen), views.length, token);
            } catch (OutOfMemoryError full) {
                // The caller may be giving back a permit, and can wait for a view instead.
            }
        }
        if (free == null) {
            stepAside(failures);
        }
        return free != null ? free : usual(token);
    }

    /** Returns whether the thread with this token is in the middle of an update, to that thread. */
    boolean isBorrowing(long token) {
        for (Guard view : views) {
            if (view.holder == token) {
                return true;
            }
        }
        return false;
    }

    /** Looks at so many views behind the caller's usual one, and makes the first that is free its usual one. */
    @SuppressWarnings("unchecked") // They all come from the object.
    private @Nullable G findFree(Guard[] among, int attempts, long token) {
        int hint = HINTS[hintOf(token)];
        for (int attempt = 1; attempt <= attempts; attempt++) {
            Guard view = among[(hint + attempt) & (among.length - 1)];
            if (view.holder == Guard.FREE && !view.excluded) {
                HINTS[hintOf(token)] = hint + attempt;
                return (G) view;
            }
        }
        return null;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it. A nap would leave the CPU idle for 50 µs.
    private void stepAside(int failures) {
        if (failures < YIELDS_BEFORE_NAPPING) {
            Thread.yield();
        } else {
            Backoff.nap(this, failures - YIELDS_BEFORE_NAPPING);
        }
    }

    /** Adds as many views again, or the first, unless another thread just has. Returns all that there are. */
    private synchronized Guard[] grow(Guard[] seen) {
        if (views == seen) {
            Guard[] doubled = Arrays.copyOf(seen, Math.max(1, 2 * seen.length));
            for (int added = seen.length; added < doubled.length; added++) {
                doubled[added] = object.createShared();
            }
            views = doubled;
        }
        return views;
    }

    private static int hintOf(long token) {
        return ((int) token & (HINTED_THREADS - 1)) * INTS_PER_CACHE_LINE;
    }
}
