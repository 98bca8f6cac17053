package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Event.Kind;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One wait for a lock or a signal. Whatever ends it, the thread then takes a turn, and only that turn decides the
 * outcome. So a timeout or an interrupt that races with a grant is decided in the same way in a replay.
 */
final class Wait {
    private final Member member;
    private final Group group;
    private final Queue<Member> waiters;
    private final long timeoutNanos;
    private final boolean interruptible;
    private final long startNanos = System.nanoTime();

    private boolean granted;
    private boolean interrupted;
    private long nanosLeft;

    private Wait(Member member, Queue<Member> waiters, long timeoutNanos, boolean interruptible) {
        this.member = member;
        this.group = member.group;
        this.waiters = waiters;
        this.timeoutNanos = timeoutNanos;
        this.interruptible = interruptible;
    }

    /** Ends the member's turn, and waits among {@code waiters} until it is granted, times out or is interrupted. */
    static Wait among(Queue<Member> waiters, Member member, long timeoutNanos, boolean interruptible) {
        Wait wait = new Wait(member, waiters, timeoutNanos, interruptible);
        waiters.add(member);
        member.group.endTurnToWait(member, timeoutNanos);
        if (member.group.order.isLive()) {
            wait.sleep();
        }
        wait.decide();
        return wait;
    }

    /** Logs whether the thread is interrupted, and returns what counts. If so, its status is cleared. */
    static boolean logInterrupt(Member member, Kind kind, int subject, boolean interruptible) {
        boolean seen = interruptible && Thread.currentThread().isInterrupted();
        boolean interrupted = member.group.log(member, kind, subject, seen).isTrue() && interruptible;
        if (interrupted) {
            Thread.interrupted();
        }
        return interrupted;
    }

    boolean wasGranted() {
        return granted;
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    long nanosLeft() {
        return nanosLeft;
    }

    private void sleep() {
        if (!interruptible) {
            member.sleeper.await(this::isOver, Group.SPIN_NANOS);
            return;
        }
        while (!isOver() && realNanosLeft() > 0) {
            if (Thread.currentThread().isInterrupted()) {
                group.abandonWait(member);
                return;
            }
            member.sleeper.sleep(this::isOver, realNanosLeft());
        }
    }

    private void decide() {
        group.awaitTurn(member);
        granted = member.granted;
        Event outcome = group.log(member, Kind.WAKE, 0, observedOutcome());
        interrupted = !granted && interruptible && outcome.isTrue();
        nanosLeft = outcome.value() instanceof Long nanos ? nanos : 0;
        if (interrupted) {
            Thread.interrupted();
        } else if (!granted && timeoutNanos == Member.UNTIMED) {
            throw group.abortAndUnwind(
                    group.order.diverges("thread " + member.number + " woke, and nothing had woken it"));
        }
        waiters.remove(member);
        group.endTurn(member);
    }

    private @Nullable Object observedOutcome() {
        if (!granted) {
            return Thread.currentThread().isInterrupted();
        }
        if (timeoutNanos == Member.UNTIMED) {
            return null;
        }
        long logicalLeft = timeoutNanos - (member.clock - member.waitStart);
        return Math.max(1, group.order.hasLogicalTime() ? logicalLeft : realNanosLeft());
    }

    private boolean isOver() {
        return member.granted || group.failure() != null;
    }

    private long realNanosLeft() {
        return timeoutNanos == Member.UNTIMED ? Member.UNTIMED : timeoutNanos - (System.nanoTime() - startNanos);
    }
}
