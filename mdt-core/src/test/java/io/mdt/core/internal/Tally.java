package io.mdt.core.internal;

import io.mdt.core.MergePolicy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** The smallest mergeable type: a guarded count, whose merges run whatever user code a test gives a view. */
final class Tally extends GlobalView<Tally.View> {
    /** Written under the merge lock. Volatile, so that a test can look while the lock is held. */
    private volatile long merged;

    /** Run where a type would create a view, and where it would admit one. */
    volatile Runnable creation = () -> {};

    volatile Runnable admission = () -> {};

    /** Run before a notice is counted. */
    volatile Runnable noticing = () -> {};

    final AtomicInteger notices = new AtomicInteger();

    Tally() {
        this(MergePolicy.manual());
    }

    Tally(MergePolicy policy) {
        super(policy, Trait.RUNS_USER_CODE);
    }

    @Override
    protected View createView(Thread thread) {
        creation.run();
        return new View(thread);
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
        return callLocked(this::count);
    }

    /** Makes an update in a shared view, and returns that view. */
    View incrementShared() {
        return incrementShared(() -> {});
    }

    View incrementShared(Runnable inTheGuard) {
        AtomicReference<View> borrowed = new AtomicReference<>();
        beforeUserCode(null);
        update(
                null,
                (view, code) -> {
                    borrowed.set(view);
                    return view.addOne(code);
                },
                inTheGuard);
        return borrowed.get();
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

        private volatile Runnable userCode = () -> {};
        private long pending;
        private long weakValue;

        /** All updates that took no guard. Only the owner writes it. */
        private final AtomicInteger unguarded = new AtomicInteger();
        /** The part of {@link #unguarded} that merges have taken. Guarded by the merge lock. */
        private int unguardedTaken;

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
            beforeUserCode(this);
            update(this, View::addOne, inTheGuard);
            return this;
        }

        /** The step of an update. */
        boolean addOne(Runnable inTheGuard) {
            inTheGuard.run();
            pending++;
            weakValue++;
            return countUpdate();
        }

        void incrementUnguarded() {
            checkOpen();
            unguarded.incrementAndGet();
            weakValue++;
            countUnguardedUpdate();
        }

        long weakValue() {
            pullIfStale();
            return weakValue;
        }

        @Override
        protected void publishPending() {
            try {
                userCode.run();
            } catch (Throwable failure) {
                if (isOwnerless() && !(failure instanceof VirtualMachineError)) {
                    takePending();
                    userCode = () -> {};
                }
                throw failure;
            }
            merged = merged() + takePending();
        }

        private long takePending() {
            return callExcluding(this, () -> {
                int published = unguarded.get();
                long taken = pending + published - unguardedTaken;
                pending = 0;
                unguardedTaken = published;
                return taken;
            });
        }

        @Override
        protected void prepareMerge() {
            preparation.run();
        }

        @Override
        protected void takeSnapshot() {
            weakValue = merged + pending + unguarded.get() - unguardedTaken;
        }

        @Override
        protected void release() {
            releases.incrementAndGet();
        }
    }
}
