package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * The part of a view that keeps its owner and mergers apart.
 *
 * <p>The owner raises the word {@code inGuard} and then reads {@link #exclusions}; a merger does the reverse. That is
 * Dekker's protocol, so all four accesses are volatile. Whoever excludes the owner holds the merge lock, so an owner
 * that finds itself excluded waits for that lock. It never does so in the guard, where a merger may be waiting for it.
 *
 * <p>A shared view has no owner of its own. Whoever raises the word by compare-and-set is its owner until it leaves the
 * guard, so one atomic instruction keeps out both the mergers and the other borrowers. Leaving is a release and that
 * compare-and-set an acquire, so each owner sees all that the earlier ones wrote.
 */
abstract class GuardedView extends HotFields.Padded {
    private static final long FREE = 0;

    /** What an owner writes, unless it borrows the view and so writes its {@link Threads#token()}. */
    private static final long ENTERED = 1;

    final GlobalView<?> global;

    /** How many reasons the holder of the merge lock has to keep the owner out. Only that thread writes it. */
    private volatile int exclusions;

    GuardedView(GlobalView<?> global, @Nullable Thread thread) {
        super(thread);
        this.global = global;
    }

    /** Keeps mergers out until {@link #leaveGuard()}. For the owner of a private view. */
    protected final void enterGuard() {
        // An exchange has the order of a volatile write, in one instruction where that takes two.
        long unused = (long) IN_GUARD.getAndSet(this, ENTERED);
        if (isExcluded()) {
            enterGuardAfterMerger();
        }
    }

    private void enterGuardAfterMerger() {
        leaveGuard();
        global.lock();
        try {
            IN_GUARD.setVolatile(this, ENTERED);
        } finally {
            global.unlock();
        }
    }

    /** Enters the guard of a shared view, unless another thread is in it or a merger excludes all. Wait-free. */
    final boolean tryBorrow(long token) {
        if (!IN_GUARD.compareAndSet(this, FREE, token)) {
            return false;
        }
        if (isExcluded()) {
            leaveGuard();
            return false;
        }
        return true;
    }

    /** Enters the guard of the caller's own view or of a shared one, for a caller that holds the merge lock. */
    protected final void enterGuardUnderLock() {
        excludeOwner();
        try {
            // A borrower that has yet to notice the exclusion may come between.
            while (!IN_GUARD.compareAndSet(this, FREE, ENTERED)) {
                awaitOwnerOutside();
            }
        } finally {
            admitOwner();
        }
    }

    /** Lets mergers and borrowers in, and shows them what the owner wrote in the guard. */
    protected final void leaveGuard() {
        IN_GUARD.setRelease(this, FREE);
    }

    /**
     * Returns whether the thread with this token is in the guard, to that thread. Only the thread itself ever writes
     * its token here, so the load needs no order.
     */
    final boolean isBorrowedBy(long token) {
        return (long) IN_GUARD.getOpaque(this) == token;
    }

    /** Waits for the merge lock if a merger has asked the owner to pause. For an owner outside the guard. */
    final void obeyPause() {
        if (isExcluded()) {
            global.awaitMerger();
        }
    }

    final boolean isExcluded() {
        return exclusions != 0;
    }

    /** Asks the owner to keep out until {@link #admitOwner()}, and does not wait for it. For mergers. */
    final void pauseOwner() {
        addExclusions(1);
    }

    /** Waits until the owner is outside the guard, and keeps it there until {@link #admitOwner()}. For mergers. */
    protected final void excludeOwner() {
        pauseOwner();
        try {
            awaitOwnerOutside();
        } catch (VirtualMachineError lack) {
            admitOwner();
            throw lack;
        }
    }

    /** Ends one pause or exclusion. The last lets the owner in, and shows it what the merger wrote meanwhile. */
    protected final void admitOwner() {
        addExclusions(-1);
    }

    private void addExclusions(int more) {
        int former = exclusions;
        exclusions = former + more;
    }

    private void awaitOwnerOutside() {
        boolean interrupted = false;
        for (int failures = 0; (long) IN_GUARD.getVolatile(this) != FREE; failures++) {
            // The owner wakes nobody as it leaves the guard, since that would cost it a second fence.
            interrupted |= Backoff.nap(this, failures);
        }
        Backoff.restoreInterrupt(interrupted);
    }
}
