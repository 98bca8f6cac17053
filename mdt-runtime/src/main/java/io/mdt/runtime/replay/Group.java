package io.mdt.runtime.replay;

import io.mdt.core.internal.MergeLock;
import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.replay.Member.State;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run, and the <em>turn</em> that they pass around. All that they do to each other, they do in a
 * turn, so a run repeats if its turns do. Its {@link Order} picks who is next.
 */
final class Group {
    /** How long a member spins before it parks. */
    static final long SPIN_NANOS = 5_000;
    /** Leaves room to add any timeout or tick without overflow. */
    private static final long MAX_TIME = Long.MAX_VALUE / 2;

    final Order order;
    final List<Member> members;

    private final MergeLock lock = new MergeLock();
    private final Sleeper server = new Sleeper();

    // These are written under the lock. Waiting threads poll the volatile ones.
    private volatile @Nullable Member holder;
    private volatile @Nullable Throwable failure;
    private volatile int unfinished;
    private volatile Ending ending = Ending.BY_ITSELF;
    private long tickets;
    private long lastTurnTime;

    /** The locks and conditions that have been used. Guarded by the turn. */
    private int subjects;

    /** How a run ends. A log is complete unless something cut the run short from outside. */
    enum Ending {
        BY_ITSELF,
        DEADLOCK,
        CUT_SHORT
    }

    /** Unwinds the other threads once the run has failed. It is an error so that their handlers let it pass. */
    static final class Aborted extends Error {
        private static final long serialVersionUID = 1L;

        Aborted() {
            super("the run has failed on another thread", null, false, false);
        }
    }

    Group(Order order, int threads) {
        this.order = order;
        this.members = IntStream.range(0, threads)
                .mapToObj(number -> new Member(this, number))
                .toList();
        this.unfinished = threads;
    }

    /** Waits for the turn, which the member must then {@link #endTurn end}. */
    void awaitTurn(Member member) {
        locked(() -> {
            if (member.state == State.OUTSIDE || member.state == State.WAITING) {
                bump(member);
            }
            member.state = State.ASKING;
            member.ticket = tickets++;
        });
        member.sleeper.await(() -> holder == member || failure != null, SPIN_NANOS);
        checkNotAborted();
        member.inTurn = true;
    }

    /** Says what the turn is used for, and returns the event that counts. */
    Event log(Member member, Event.Kind kind, int subject, @Nullable Object value) {
        try {
            return order.exchange(new Event(kind, member.number, subject, value));
        } catch (ScheduleException divergence) {
            throw abortAndUnwind(divergence);
        }
    }

    void endTurn(Member member) {
        endTurn(member, () -> {});
    }

    /** Ends the turn of a member that is about to wait for {@link #grant}. */
    void endTurnToWait(Member member, long timeoutNanos) {
        member.granted = false;
        endTurn(member, () -> {
            member.waitStart = member.clock;
            member.state = timeoutNanos == Member.UNTIMED ? State.WAITING : State.WAITING_TIMED;
            member.clock = timeoutNanos == Member.UNTIMED ? member.clock : later(member.clock, timeoutNanos);
        });
    }

    /** Ends a member's last turn. A failure ends the run at this very point of the order. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
    void endLastTurn(Member member, @Nullable Throwable thrown) {
        endTurn(member, () -> {
            member.state = State.FINISHED;
            if (thrown != null) {
                fail(thrown, Ending.BY_ITSELF);
            }
            unfinished = unfinished - 1;
        });
    }

    private void endTurn(Member member, Runnable change) {
        member.inTurn = false;
        locked(() -> {
            lastTurnTime = member.clock;
            member.clock++;
            change.run();
            holder = null;
        });
    }

    /** Ends a member's wait. The caller has the turn, and the member comes back at the time after it. */
    void grant(Member waiter, Member granter) {
        locked(() -> {
            waiter.clock = Math.max(waiter.waitStart, granter.clock + 1);
            waiter.state = waiter.state == State.ASKING ? State.ASKING : State.RUNNING;
            waiter.granted = true;
        });
        waiter.sleeper.wake();
    }

    /** Says that a wait was interrupted, so that its deadline no longer counts. */
    void abandonWait(Member member) {
        locked(() -> {
            if (member.state == State.WAITING_TIMED) {
                member.clock = member.waitStart;
                member.state = State.WAITING;
            }
        });
    }

    /** Takes a member out of the order until it next asks for a turn. */
    void goOutside(Member member) {
        locked(() -> member.state = State.OUTSIDE);
    }

    void tick(Member member, long time) {
        if (order.hasLogicalTime()) {
            locked(() -> member.clock = later(member.clock, time));
        }
        checkNotAborted();
    }

    /** For the member that has the turn. */
    int nextSubject() {
        return ++subjects;
    }

    /** Passes the turn on if it is free, after the order has changed its mind. */
    void offerTurn() {
        locked(() -> {});
    }

    /** Ends the run for a reason from outside its threads. */
    void abort(Throwable cause) {
        locked(() -> fail(cause, Ending.CUT_SHORT));
    }

    Aborted abortAndUnwind(Throwable cause) {
        abort(cause);
        return new Aborted();
    }

    void checkNotAborted() {
        if (failure != null) {
            throw new Aborted();
        }
    }

    @Nullable
    Throwable failure() {
        return failure;
    }

    boolean isOver() {
        return unfinished == 0 || failure != null;
    }

    boolean endedByItself() {
        return ending != Ending.CUT_SHORT;
    }

    boolean isDeadlocked() {
        return ending == Ending.DEADLOCK;
    }

    /** Waits about {@code nanos} at most, and returns whether the run is over. For the thread that started it. */
    boolean awaitOver(long nanos) {
        server.sleep(this::isOver, nanos);
        if (Thread.currentThread().isInterrupted()) {
            abort(new ScheduleException("the run was interrupted"));
        }
        return isOver();
    }

    /** Waits until the order needs serving between turns, or returns false once the run has been cut short. */
    boolean awaitNeedOfServing() {
        while (endedByItself() && !isStuck()) {
            server.sleep(() -> !endedByItself() || isStuck(), Sleeper.FOREVER);
            if (Thread.currentThread().isInterrupted()) {
                abort(new ScheduleException("the run was interrupted"));
            }
        }
        return endedByItself() && (failure == null || order.needsServing());
    }

    private boolean isStuck() {
        return (order.needsServing() && holder == null) || failure != null;
    }

    /** Makes a change under the lock, and then passes the turn on if it can. */
    private void locked(Runnable change) {
        lock.lock();
        try {
            change.run();
            if (holder == null && failure == null) {
                passTurn();
            }
        } finally {
            lock.unlock();
        }
        if (isOver() || order.needsServing()) {
            server.wake();
        }
    }

    private void passTurn() {
        try {
            Member next = order.choose(members);
            if (next != null) {
                next.state = State.RUNNING;
                holder = next;
                next.sleeper.wake();
            } else if (order.isLive() && allWait()) {
                fail(
                        new ScheduleException("deadlock: every thread that is left waits for a lock or a signal"),
                        Ending.DEADLOCK);
            }
        } catch (ScheduleException divergence) {
            fail(divergence, Ending.CUT_SHORT);
        }
    }

    private boolean allWait() {
        for (Member member : members) {
            if (member.state != State.WAITING && member.state != State.FINISHED) {
                return false;
            }
        }
        return unfinished > 0;
    }

    private void fail(Throwable cause, Ending how) {
        if (failure == null) {
            ending = how;
            failure = cause;
            members.forEach(member -> member.sleeper.wake());
        }
    }

    /** A member that comes back from outside the order must not come back into its past. */
    private void bump(Member member) {
        member.clock = Math.max(member.clock, lastTurnTime + 1);
    }

    private static long later(long time, long amount) {
        return Math.max(time, Math.min(MAX_TIME, time + Math.min(amount, MAX_TIME / 2)));
    }
}
