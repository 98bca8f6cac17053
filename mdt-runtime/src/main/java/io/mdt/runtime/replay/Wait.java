package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Event.Kind;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One wait for a lock or a signal. Whatever ends it, the thread then takes a turn, and only that turn decides the
 * outcome. So a timeout or an interrupt that races with a grant is decided in the same way in a replay.
 */
final class Wait {
    private final Member member;
    private final Group group;
    private final long timeoutNanos;
    private final boolean interruptible;
    private final long startNanos = System.nanoTime();

    private boolean granted;
    private boolean interrupted;
    private long nanosLeft;

    private Wait(Member member, long timeoutNanos, boolean interruptible) {
        this.member = member;
        this.group = member.group;
        this.timeoutNanos = timeoutNanos;
        this.interruptible = interruptible;
    }

    /** Ends the member's turn, and waits among {@code waiters} until it is granted, times out or is interrupted. */
    static Wait among(Queue<Member> waiters, Member member, long timeoutNanos, boolean interruptible) {
        Wait wait = new Wait(member, timeoutNanos, interruptible);
        waiters.add(member);
        member.group.endTurnToWait(member, timeoutNanos, interruptible);
        wait.awaitDecidingTurn();
        wait.decide();
        waiters.remove(member);
        member.group.endTurn(member);
        return wait;
    }

    /**
     * Logs an operation that may wait, and returns whether an interrupt ends it at once. If so, the interrupt status is
     * cleared.
     */
    static boolean logStart(Member member, Kind kind, int subject, boolean interruptible) {
        if (!interruptible) {
            member.group.log(member, kind, subject, null);
            return false;
        }
        boolean seen = Thread.currentThread().isInterrupted();
        return consumeInterrupt(member.group.learn(member, kind, subject, seen, logged -> logged instanceof Boolean));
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

    /**
     * Waits for a grant, a timeout or an interrupt, and then for the turn that decides the outcome. The second wait
     * also notices interrupts: a deadline can pass in real time long before it does in logical time, and an interrupt
     * counts until then.
     */
    private void awaitDecidingTurn() {
        sleep(() -> member.granted || group.isOver(), this::realNanosLeft);
        group.askForTurn(member);
        sleep(() -> member.granted || group.isAnswered(member), () -> Member.UNTIMED);
        group.takeTurn(member);
    }

    private void sleep(BooleanSupplier done, LongSupplier nanos) {
        if (!group.order.isLive()) {
            return;
        }
        if (!interruptible) {
            member.sleeper.await(done, Group.SPIN_NANOS);
            return;
        }
        while (!done.getAsBoolean() && nanos.getAsLong() > 0) {
            if (Thread.currentThread().isInterrupted()) {
                group.noteInterrupt(member);
                return;
            }
            member.sleeper.sleep(done, nanos.getAsLong());
        }
    }

    private void decide() {
        granted = member.granted;
        Object outcome = group.learn(member, Kind.WAKE, 0, observedOutcome(), this::isPossible);
        interrupted = consumeInterrupt(outcome);
        nanosLeft = outcome instanceof Long nanos ? nanos : 0;
    }

    private @Nullable Object observedOutcome() {
        if (!granted) {
            return Thread.currentThread().isInterrupted();
        }
        if (!isTimed()) {
            return null;
        }
        return Math.max(1, group.order.hasLogicalTime() ? timeoutNanos - member.clock.waited() : realNanosLeft());
    }

    /**
     * Returns whether a logged outcome fits this wait. Grants follow from the order of the turns, so a log cannot make
     * one up or take one back.
     */
    private boolean isPossible(@Nullable Object outcome) {
        if (!granted) {
            return outcome instanceof Boolean byInterrupt && (byInterrupt ? interruptible : isTimed());
        }
        return isTimed() ? outcome instanceof Long nanos && nanos > 0 : outcome == null;
    }

    private static boolean consumeInterrupt(@Nullable Object outcome) {
        if (outcome instanceof Boolean byInterrupt && byInterrupt) {
            Thread.interrupted();
            return true;
        }
        return false;
    }

    private boolean isTimed() {
        return timeoutNanos != Member.UNTIMED;
    }

    private long realNanosLeft() {
        return isTimed() ? timeoutNanos - (System.nanoTime() - startNanos) : Member.UNTIMED;
    }
}
