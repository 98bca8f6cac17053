package io.mdt.runtime.replay;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.replay.Event.Kind;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A fair, reentrant lock whose state changes only in turns. A thread that finds it taken gives the turn up while it
 * waits, so the owner can always get one to release it.
 */
final class OrderedLock implements Lock {
    private final Schedule schedule;
    private final Waiters waiters = new Waiters();

    /** Written in turns. A thread reads it at any time, to learn whether it is the owner itself. */
    private volatile @Nullable Member owner;
    /** Only the owner touches it. */
    private long holds;

    private enum Outcome {
        LOCKED,
        TAKEN,
        INTERRUPTED
    }

    OrderedLock(Schedule schedule) {
        this.schedule = schedule;
    }

    @Override
    public void lock() {
        acquire(schedule.callerOutsideSection("lock"), Member.UNTIMED, false);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        tryLock(Member.UNTIMED, TimeUnit.NANOSECONDS);
    }

    @Override
    public boolean tryLock() {
        return acquire(schedule.callerOutsideSection("tryLock"), 0, false) == Outcome.LOCKED;
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        long nanos = requireNonNull(unit, "unit").toNanos(time);
        Outcome outcome = acquire(schedule.callerOutsideSection("lock"), nanos, true);
        if (outcome == Outcome.INTERRUPTED) {
            throw new InterruptedException();
        }
        return outcome == Outcome.LOCKED;
    }

    @Override
    public void unlock() {
        Member member = callerAsOwner("unlock");
        if (--holds == 0) {
            member.group.awaitTurn(member);
            member.group.log(member, Kind.UNLOCK, waiters.numberIn(member.group), null);
            handOver(member);
            member.group.endTurn(member);
        }
    }

    @Override
    public Condition newCondition() {
        return new OrderedCondition(this);
    }

    /**
     * Returns the calling member, which must hold the lock. If the run has failed, it throws {@link Aborted}, whoever
     * holds the lock.
     */
    Member callerAsOwner(String operation) {
        Member member = schedule.callerOutsideSection(operation);
        if (owner != member) {
            throw new IllegalMonitorStateException(operation + " needs the lock, which this thread does not hold");
        }
        return member;
    }

    /** Releases all holds in the owner's turn, and returns how many there were. */
    long releaseAll(Member member) {
        long released = holds;
        handOver(member);
        return released;
    }

    void reacquire(Member member, long released) {
        acquire(member, Member.UNTIMED, false);
        holds = released;
    }

    private Outcome acquire(Member member, long timeoutNanos, boolean interruptible) {
        Group group = member.group;
        group.awaitTurn(member);
        boolean interrupted = Wait.logStart(member, Kind.LOCK, waiters.numberIn(group), interruptible);
        Member current = owner;
        // An owner from an earlier run has ended, and holds nothing.
        boolean free = current == null || current.group != group;
        if (!interrupted && !free && current != member && timeoutNanos > 0) {
            return outcomeOf(Wait.among(waiters.queue, member, timeoutNanos, interruptible));
        }
        boolean locked = !interrupted && (free || current == member);
        if (locked) {
            holds = free ? 1 : holds + 1;
            owner = member;
        }
        group.endTurn(member);
        if (interrupted) {
            return Outcome.INTERRUPTED;
        }
        return locked ? Outcome.LOCKED : Outcome.TAKEN;
    }

    private Outcome outcomeOf(Wait wait) {
        if (wait.wasGranted()) {
            holds = 1;
            return Outcome.LOCKED;
        }
        return wait.wasInterrupted() ? Outcome.INTERRUPTED : Outcome.TAKEN;
    }

    private void handOver(Member member) {
        Member next = waiters.queue.poll();
        owner = next;
        if (next != null) {
            member.group.grant(next);
        }
    }
}
