package io.mdt.core.internal;

import io.mdt.core.MergePolicy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The smallest mergeable type: a guarded count, whose merges run whatever user code a test gives a view. */
final class Tally extends GlobalView<Tally.View> {
    /** Written under the merge lock. Volatile, so that a test can look while the lock is held. */
    private volatile long merged;

    /** Run where a type would check for re-entry, and where it would admit a view. */
    volatile Runnable beforeLocking = () -> {};

    volatile Runnable admission = () -> {};

    /** Run before a notice is counted. */
    volatile Runnable noticing = () -> {};

    final AtomicInteger notices = new AtomicInteger();

    Tally() {
        this(MergePolicy.manual());
    }

    Tally(MergePolicy policy) {
        super(policy);
    }

    @Override
    protected View createView(Thread thread) {
        return new View(thread);
    }

    @Override
    protected void checkNotReentered() {
        beforeLocking.run();
        checkNotBorrowing();
    }

    @Override
    protected void admit(View view) {
        admission.run();
    }

    @Override
    protected void updateNoticed() {
        noticing.run();
        notices.incrementAndGet();
    }

    long merged() {
        return merged;
    }

    int openViews() {
        lock();
        try {
            return viewCount();
        } finally {
            unlock();
        }
    }

    /** Returns a new view with one pending update, whose merges run {@code userCode}. */
    View pendingView(Runnable userCode) {
        return newView().runInMerges(userCode).increment();
    }

    /** Has a thread make one update, whose merges run {@code userCode}, and waits for that thread's death. */
    View leaveDeadView(Runnable userCode) {
        return Task.start(() -> local().runInMerges(userCode).increment()).join();
    }

    static Runnable throwing(Throwable failure) {
        return () -> Failures.<RuntimeException>rethrow(failure);
    }

    final class View extends AbstractView {
        final AtomicInteger releases = new AtomicInteger();

        volatile Runnable preparation = () -> {};
        volatile Runnable salvaging = () -> {};

        private volatile Runnable userCode = () -> {};
        private long pending;
        private long weakValue;

        private View(Thread thread) {
            super(Tally.this, thread);
        }

        View runInMerges(Runnable code) {
            userCode = code;
            return this;
        }

        View increment() {
            return increment(() -> {});
        }

        View increment(Runnable inTheGuard) {
            checkOpen();
            enterGuard();
            inTheGuard.run();
            pending++;
            leaveGuard();
            weakValue++;
            countUpdate();
            return this;
        }

        /** Performs the update of a borrowed view. */
        View incrementAndLeaveGuard(Runnable inTheGuard) {
            try {
                inTheGuard.run();
                pending++;
            } finally {
                countAndLeaveGuard();
            }
            return this;
        }

        long weakValue() {
            pullIfStale();
            return weakValue;
        }

        @Override
        protected void publishPending() {
            userCode.run();
            excludeOwner();
            long taken = pending;
            pending = 0;
            admitOwner();
            merged = merged() + taken;
        }

        @Override
        protected void salvagePending(Throwable failure, Consumer<Throwable> report) {
            super.salvagePending(failure, report);
            salvaging.run();
        }

        @Override
        protected void prepareMerge() {
            preparation.run();
        }

        @Override
        protected void takeSnapshot() {
            weakValue = merged + pending;
        }

        @Override
        protected void release() {
            releases.incrementAndGet();
        }
    }
}
