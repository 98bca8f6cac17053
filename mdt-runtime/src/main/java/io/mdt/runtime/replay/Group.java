package io.mdt.runtime.replay;

import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Member.State;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run, its <em>members</em>, and the <em>turn</em> that they pass around. All that they do to each
 * other, they do in a turn, so a run repeats if its turns do. Its {@link Order} picks who is next.
 *
 * <p>The thread that started the run is no member. It is the <em>server</em>, which {@linkplain Order#serve serves} the
 * order by reading or writing the log.
 */
final class Group {
    /** How long a member spins before it parks. */
    static final long SPIN_NANOS = 5_000;

    final Order order;
    final List<Member> members;

    /** Where the server waits, until the order needs it or the run is over. */
    private final Sleeper server = new Sleeper();
    /**
     * Whether the server sleeps until the next event. It sets this before it looks for events, and a member reads it
     * after it has added one, so one of the two sees the other.
     */
    private volatile boolean serverAwaitsEvent;

    /**
     * A monitor, since a lock that parks clears the interrupt status of a thread that waits for it, and
     * {@link #passTurn} would then miss the interrupt. Nothing blocks under it.
     */
    private final Object lock = new Object();

    // These are written under the lock. Waiting threads poll the volatile ones.
    private volatile @Nullable Member holder;
    private volatile @Nullable Result result;
    private int unfinished;
    private long tickets;
    /** The logical time at which the latest turn began. */
    private long now;
    /** The members that must have the next turns, one for each entry, before the order may choose freely again. */
    private final Queue<Member> reservedTurns = new ArrayDeque<>();

    /** How many locks and conditions have been used. Guarded by the turn. */
    private int subjects;

    record Result(Ending ending, @Nullable Throwable failure) {}

    Group(Order order, int threads) {
        this.order = order;
        this.members = IntStream.range(0, threads)
                .mapToObj(number -> new Member(this, number))
                .toList();
        this.unfinished = threads;
    }

    /** Waits for the turn, which the member must then {@link #endTurn end}. */
    void awaitTurn(Member member) {
        askForTurn(member);
        takeTurn(member);
    }

    void askForTurn(Member member) {
        locked(() -> {
            if (member.state == State.OUTSIDE) {
                member.clock.catchUp(now);
            }
            member.state = State.ASKING;
            member.ticket = tickets++;
        });
    }

    /** Returns whether {@link #takeTurn} would not wait. */
    boolean isAnswered(Member member) {
        return holder == member || isOver();
    }

    /** Waits for the turn that the member has asked for. */
    void takeTurn(Member member) {
        member.sleeper.await(() -> isAnswered(member), SPIN_NANOS);
        checkNotAborted();
        member.inTurn = true;
    }

    /** Logs what the member uses its turn for. A replay must find exactly that event in its log. */
    void log(Member member, Kind kind, int subject, @Nullable Object value) {
        learn(member, kind, subject, value, logged -> Objects.equals(logged, value));
    }

    /**
     * Logs an event whose value may differ between runs, and returns the value to act on. That is {@code seen}, except
     * in a replay, which takes the log's value and diverges unless {@code possible} accepts it.
     */
    @Nullable
    Object learn(Member member, Kind kind, int subject, @Nullable Object seen, Predicate<@Nullable Object> possible) {
        try {
            Event counted = order.exchange(new Event(kind, member.number, subject, seen), possible);
            if (serverAwaitsEvent) {
                server.wake();
            }
            return counted.value();
        } catch (ScheduleException divergence) {
            abort(divergence);
            throw new Aborted();
        }
    }

    void endTurn(Member member) {
        endTurn(member, () -> {});
    }

    private void endTurn(Member member, Runnable change) {
        member.inTurn = false;
        locked(() -> {
            member.clock.countTurn();
            change.run();
            holder = null;
        });
    }

    /** Ends the turn of a member that is about to wait for {@link #grant}. */
    void endTurnToWait(Member member, long timeoutNanos, boolean interruptible) {
        endTurn(member, () -> member.startWait(timeoutNanos, interruptible));
    }

    /** Ends a member's last turn. A failure ends the run at this very point of the order. */
    void endLastTurn(Member member, @Nullable Throwable thrown) {
        endTurn(member, () -> {
            member.state = State.FINISHED;
            unfinished--;
            if (thrown != null || unfinished == 0) {
                end(Ending.BY_ITSELF, thrown);
            }
        });
    }

    /** Ends the wait of a member that has got its lock or signal. The caller has the turn. */
    void grant(Member waiter) {
        locked(() -> {
            waiter.endWait(now);
            waiter.granted = true;
        });
        waiter.sleeper.wake();
    }

    /**
     * Ends a member's wait for a signal, and puts it in line for the lock ahead of all who ask later. The caller has
     * the turn.
     *
     * <p>The waiter needs two turns to get in line, one to wake and one to ask for the lock, and they are reserved for
     * it. That only narrows the choice of a live order. A replay takes every turn from its log, so it can also follow
     * one in which signalled threads overtake each other.
     */
    void signal(Member waiter) {
        if (order.isLive()) {
            locked(() -> reservedTurns.addAll(List.of(waiter, waiter)));
        }
        grant(waiter);
    }

    /**
     * Ends the wait of a member that finds itself interrupted. The member calls it before anything clears its interrupt
     * status.
     */
    void noteInterrupt(Member member) {
        locked(() -> member.endWaitIfInterrupted(now));
    }

    /** Takes a member out of the order until it next asks for a turn. */
    void goOutside(Member member) {
        locked(() -> member.state = State.OUTSIDE);
    }

    void tick(Member member, long time) {
        if (order.hasLogicalTime()) {
            locked(() -> member.clock.advance(time));
        }
    }

    /** Returns the number in the log for a lock or condition at its first use. The caller has the turn. */
    int nextSubject() {
        return ++subjects;
    }

    /** Passes the turn on if it is free, after the order has been served. */
    void offerTurn() {
        locked(() -> {});
    }

    /** Ends the run for a reason from outside its threads, unless it is over. */
    void abort(Throwable cause) {
        locked(() -> end(Ending.STOPPED, cause));
    }

    /** Unwinds the calling member if the run is over. A run that ends before a member has finished has failed. */
    void checkNotAborted() {
        if (isOver()) {
            throw new Aborted();
        }
    }

    boolean isOver() {
        return result != null;
    }

    /** Returns how the run ended, once it is over. */
    Result result() {
        return Objects.requireNonNull(result);
    }

    /** Puts the server to sleep until the order should be served again, the run ends, or it is interrupted. */
    void awaitServing() {
        BooleanSupplier urgent = () -> isOver() || isStalled();
        server.sleep(urgent, order.servingNanos());
        if (order.servingNanos() != Sleeper.FOREVER && !order.hasUnwritten()) {
            serverAwaitsEvent = true;
            server.sleep(() -> urgent.getAsBoolean() || order.hasUnwritten(), Sleeper.FOREVER);
            serverAwaitsEvent = false;
        }
    }

    /**
     * Returns whether nothing can happen until the order is served. It reads its three conditions in the order in which
     * a last turn writes them, so a run that is just ending does not look stalled.
     */
    boolean isStalled() {
        return order.needsServing() && holder == null && !isOver();
    }

    /** Makes a change under the lock, and then passes the turn on if it can. */
    private void locked(Runnable change) {
        synchronized (lock) {
            try {
                change.run();
                if (holder == null && !isOver()) {
                    passTurn();
                }
            } catch (ScheduleException divergence) {
                end(Ending.STOPPED, divergence);
            }
        }
        if (isOver() || isStalled()) {
            server.wake();
        }
    }

    /**
     * Gives the free turn to the member that the order chooses, or ends the run if it is deadlocked. First it ends the
     * waits of interrupted members. If that were left to the waiters, an interrupt would count from whenever its thread
     * happens to wake, and the group could look deadlocked until then.
     */
    private void passTurn() {
        boolean allWait = true;
        for (Member member : members) {
            member.endWaitIfInterrupted(now);
            allWait &= member.state == State.WAITING || member.state == State.FINISHED;
        }
        Member next = order.choose(reservedTurns.isEmpty() ? members : List.of(reservedTurns.element()));
        if (next != null) {
            reservedTurns.poll();
            now = next.clock.time();
            next.state = State.RUNNING;
            next.interruptible = null;
            holder = next;
            next.sleeper.wake();
        } else if (allWait && order.isLive()) {
            end(Ending.DEADLOCK, deadlock());
        }
    }

    private ScheduleException deadlock() {
        List<Integer> waiting = members.stream()
                .filter(member -> member.state == State.WAITING)
                .map(member -> member.number)
                .toList();
        return new ScheduleException(
                "deadlock: the threads that are left, " + waiting + ", all wait for a lock or a signal");
    }

    private void end(Ending ending, @Nullable Throwable failure) {
        if (!isOver()) {
            result = new Result(ending, failure);
            members.forEach(member -> member.sleeper.wake());
        }
    }
}
