package io.mdt.runtime.replay;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.runtime.replay.Event.Kind;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/**
 * A condition of an {@link OrderedLock}. A signal goes to the longest waiter, and puts it in line for the lock. None
 * wakes spuriously.
 */
final class OrderedCondition implements Condition {
    private static final long INTERRUPTED = Long.MIN_VALUE;

    private final OrderedLock lock;
    private final Waiters waiters = new Waiters();

    OrderedCondition(OrderedLock lock) {
        this.lock = lock;
    }

    @Override
    public void await() throws InterruptedException {
        checkedWait(Member.UNTIMED);
    }

    @Override
    public void awaitUninterruptibly() {
        releaseAndWait(Member.UNTIMED, false);
    }

    @Override
    public long awaitNanos(long nanosTimeout) throws InterruptedException {
        return timedWait(nanosTimeout);
    }

    @Override
    public boolean await(long time, TimeUnit unit) throws InterruptedException {
        return timedWait(requireNonNull(unit, "unit").toNanos(time)) > 0;
    }

    @Override
    @SuppressWarnings({"JavaUtilDate", "WaitNotInLoop"}) // Condition fixes the signature.
    public boolean awaitUntil(Date deadline) throws InterruptedException {
        long now = System.currentTimeMillis();
        return await(Math.max(requireNonNull(deadline, "deadline").getTime(), now) - now, MILLISECONDS);
    }

    @Override
    public void signal() {
        wake(1);
    }

    @Override
    public void signalAll() {
        wake(Integer.MAX_VALUE);
    }

    private long timedWait(long timeoutNanos) throws InterruptedException {
        return checkedWait(Math.max(0, Math.min(timeoutNanos, Member.UNTIMED - 1)));
    }

    private long checkedWait(long timeoutNanos) throws InterruptedException {
        long left = releaseAndWait(timeoutNanos, true);
        if (left == INTERRUPTED) {
            throw new InterruptedException();
        }
        return left;
    }

    /** Returns the time that was left at the signal, zero if there was none, or {@link #INTERRUPTED}. */
    private long releaseAndWait(long timeoutNanos, boolean interruptible) {
        Member member = lock.callerAsOwner("await");
        member.group.awaitTurn(member);
        if (Wait.logStart(member, Kind.AWAIT, waiters.numberIn(member.group), interruptible)) {
            member.group.endTurn(member);
            return INTERRUPTED;
        }
        long holds = lock.releaseAll(member);
        Wait wait = Wait.among(waiters.queue, member, timeoutNanos, interruptible);
        lock.reacquire(member, holds);
        return wait.wasInterrupted() ? INTERRUPTED : wait.nanosLeft();
    }

    private void wake(int most) {
        Member member = lock.callerAsOwner("signal");
        member.group.awaitTurn(member);
        member.group.log(member, Kind.SIGNAL, waiters.numberIn(member.group), null);
        for (int woken = 0; woken < most && !waiters.queue.isEmpty(); woken++) {
            member.group.signal(waiters.queue.remove());
        }
        member.group.endTurn(member);
    }
}
