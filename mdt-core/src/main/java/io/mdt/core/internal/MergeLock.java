package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A lock that spins briefly and then parks, without pinning a virtual thread. It refuses re-entry, which can only come
 * from user code that runs under it and would find the object half changed.
 *
 * <p>One method takes it, runs an action and releases it. That works in a full heap, and releases the lock even if the
 * stack has no room for another call.
 */
public final class MergeLock extends AbstractQueuedSynchronizer {
    private static final long serialVersionUID = 1L;
    private static final VarHandle HOLDER = Handles.field(MethodHandles.lookup(), "holder", Thread.class);

    // The arguments of tryAcquire.
    private static final int AT_ONCE = 0;
    private static final int AFTER_WAITERS = 1;

    // The synchronizer's state says only whether the holder may keep the lock for long.
    private static final int QUICK = 0;
    private static final int SLOW = 1;

    /** When a parked thread looks at the lock once more, in case its holder had no stack left to wake anyone. */
    private static final long RECHECK_NANOS = SECONDS.toNanos(1);

    private static final int NAPS_UNTIL_SLOW = 32;

    /** So many of the smallest calls take over 2 KB, even if every other one is inlined. */
    private static final int CALLS_TO_PARK = 256;

    private transient volatile @Nullable Thread holder;

    /** What a caller does if the lock is busy. */
    public enum Wait {
        /** It gives up after a short spin. */
        BRIEFLY,
        /** It gives up at once if the holder {@linkplain #markSlow() is slow}, and finds it so after some 20 ms. */
        UNLESS_SLOW,
        /** It gives up at an interrupt, and clears the flag. */
        UNTIL_INTERRUPTED,
        /** It waits as long as it takes. */
        PATIENTLY,
        /** It also lets all who are waiting go first, so that it starves nobody if it comes back at once. */
        IN_TURN
    }

    /** Creates a lock that nobody holds. */
    public MergeLock() {}

    /** Runs {@code action} under the lock. */
    public void run(Runnable action) {
        run(Wait.PATIENTLY, action);
    }

    /** Runs {@code action} under the lock, and returns its result. */
    public <T extends @Nullable Object> T call(Supplier<T> action) {
        Result<T> result = new Result<>(action);
        run(result);
        return result.value();
    }

    /** Runs {@code action} under the lock unless the caller gives up waiting, and returns whether it did. */
    public boolean run(Wait wait, Runnable action) {
        Thread caller = Thread.currentThread();
        if (!tryAcquire(wait == Wait.IN_TURN ? AFTER_WAITERS : AT_ONCE) && !await(wait)) {
            return false;
        }
        try {
            action.run();
            return true;
        } finally {
            try {
                release(AT_ONCE);
            } catch (StackOverflowError noRoomForACall) {
                if (holder == caller) {
                    holder = null;
                }
            }
        }
    }

    /** Tells those who wait {@link Wait#UNLESS_SLOW} to give up, until the lock is next released. */
    void markSlow() {
        setState(SLOW);
    }

    /** Returns whether any thread holds the lock, which may have changed by the return. */
    public boolean isHeld() {
        return holder != null;
    }

    void checkNotHeld() {
        if (isHeldExclusively()) {
            throw Failures.reentry();
        }
    }

    private boolean await(Wait wait) {
        checkNotHeld();
        if (wait == Wait.IN_TURN) {
            return park(wait);
        }
        int attempts = Backoff.PAUSES_BEFORE_PARKING + (wait == Wait.UNLESS_SLOW ? NAPS_UNTIL_SLOW : 0);
        for (int failures = 0; failures < attempts && getState() == QUICK; failures++) {
            if (failures < Backoff.PAUSES_BEFORE_PARKING) {
                Backoff.pause(failures);
            } else {
                Backoff.nap(this, failures);
            }
            if (holder == null && tryAcquire(AT_ONCE)) {
                return true;
            }
        }
        if (wait == Wait.UNLESS_SLOW && getState() == QUICK) {
            markSlow();
        }
        return wait != Wait.BRIEFLY && wait != Wait.UNLESS_SLOW && park(wait);
    }

    private boolean park(Wait wait) {
        // A thread that ran out of stack in the queue would stay there, in front of all later ones.
        Backoff.checkStack(CALLS_TO_PARK);
        boolean interrupted = false;
        boolean acquired = false;
        int order = wait == Wait.IN_TURN ? AFTER_WAITERS : AT_ONCE;
        for (int failures = 0; !acquired; failures++) {
            interrupted |= Thread.interrupted();
            if (interrupted && wait == Wait.UNTIL_INTERRUPTED) {
                return false;
            }
            try {
                if (!tryAcquireNanos(order, RECHECK_NANOS)) {
                    acquireInterruptibly(order);
                }
                acquired = true;
            } catch (InterruptedException interruption) {
                interrupted = true;
            } catch (OutOfMemoryError cannotQueue) {
                Backoff.nap(this, failures);
            }
        }
        Backoff.restoreInterrupt(interrupted);
        return true;
    }

    @Override
    protected boolean isHeldExclusively() {
        return holder == Thread.currentThread();
    }

    @Override
    protected boolean tryAcquire(int order) {
        return (order == AT_ONCE || !hasQueuedPredecessors())
                && HOLDER.compareAndSet(this, (Thread) null, Thread.currentThread());
    }

    @Override
    protected boolean tryRelease(int unused) {
        if (getState() == SLOW) {
            setState(QUICK);
        }
        holder = null;
        return true;
    }
}
