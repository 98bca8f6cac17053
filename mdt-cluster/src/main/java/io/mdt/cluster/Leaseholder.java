package io.mdt.cluster;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Keeps this process supplied with one quota's room: the part of its limit that may still be acquired. */
final class Leaseholder {
    /*
     * Design.
     *
     * The database counts room as spent when it leases it, and a process grants only what it holds. So the limit holds
     * whoever dies or is paused, and whatever is lost. Room that is given back leaves the lease before the request is
     * sent.
     *
     * There is one exchange with the database at a time. Its request has a number, and is sent again until it is
     * answered, so a lost reply neither wastes room nor gives it back twice. Callers with too little room share one
     * exchange, and wait for it for a bounded time. The step is how much room an exchange asks for beyond what a caller
     * needs. The caller that takes the lease below half of a step starts an exchange without waiting for it.
     *
     * The step doubles when it has lasted less than a sync period, and falls to what was used when room lies idle. The
     * database grants what is needed, but otherwise no more than a quarter of a session's share of what is free, so
     * leases shrink near the limit.
     *
     * A window ends by the database's clock. Each reply says how long it still lasts, and the lease ends that long
     * after the request was sent, by the monotonic clock. That errs on the early side, and the next exchange corrects
     * it.
     */

    private static final Duration SHORTEST_REFUSAL = Duration.ofMillis(100);
    private static final Duration LONGEST_REFUSAL = Duration.ofSeconds(1);
    private static final long SMALLEST_STEP = 8;
    private static final long LARGEST_STEP = Long.MAX_VALUE / 8;
    /** The rates of this process's clock and the database's may differ by one part in this many. */
    private static final int DRIFT = 1000;

    private static final int MOST_ATTEMPTS = 4;
    /**
     * The source of request numbers. All leaseholders share it, since a name that is dropped and opened again has two
     * of them, whose requests are recorded in the same row.
     */
    private static final AtomicLong REQUEST_NUMBERS = new AtomicLong();

    final QuotaTable table;
    final long windowMillis;

    private final Engine engine;
    /** Runs the exchanges one at a time, which orders all use of the plain fields below. */
    private final Exchanges exchanges;

    // Only an exchange writes these, and every caller reads them.
    private volatile Lease lease = new Lease(0);
    private volatile long step = SMALLEST_STEP;
    private volatile Outlook outlook = new Outlook(0, Deadline.now());

    private long limit;
    private QuotaTable.@Nullable Request unanswered;
    private Deadline stepLastsUntil = Deadline.now();
    /**
     * What the lease would hold if no caller had taken any room since the last look for a surplus: the room then, plus
     * what has been granted and less what has been given back since.
     */
    private long roomIfUnused;

    private enum Outcome {
        ANSWERED,
        NO_SESSION,
        NO_QUOTA
    }

    /** The most that the database could grant, and until when that is believed without asking. */
    private record Outlook(long free, Deadline until) {}

    Leaseholder(Engine engine, String name, long limit, long windowMillis) {
        this.engine = engine;
        this.table = new QuotaTable(engine.database, name);
        // After a failed exchange, assume for a while that no room is free, so that callers need not find out one by
        // one that the database is away.
        this.exchanges = new Exchanges(engine, () -> outlook = new Outlook(0, refusalEnd()));
        this.limit = limit;
        this.windowMillis = windowMillis;
    }

    boolean tryAcquire(long amount) {
        return tryTake(amount) || (!isHopeless(amount) && awaitRoom(amount));
    }

    long remaining() {
        return exchanges.run(() -> exchange(0, 0, /* isNeeded= */ true) + lease.usableRoom());
    }

    /** Stores a new limit. This process first gives back its own room, so that a lower limit holds here at once. */
    void setLimit(long newLimit) {
        exchanges.run(() -> {
            answerOldRequest();
            giveBack(lease.takeOver(0));
            exchange(0, 0, /* isNeeded= */ true);
            engine.commands.setLimit(table.name, newLimit);
            return exchange(0, 0, /* isNeeded= */ true);
        });
    }

    /** Discards the lease and any unanswered request after a drop, since the room in hand then belongs to no quota. */
    void forget() {
        exchanges.run(() -> {
            unanswered = null;
            lease = new Lease(0);
            outlook = new Outlook(0, Deadline.now());
            return 0;
        });
    }

    void giveBackAll() {
        exchanges.run(() -> {
            answerOldRequest();
            giveBack(lease.takeOver(0));
            return 0;
        });
    }

    /**
     * Starts an exchange that gives back room which lies idle, unless one is in progress. It is called once in each
     * sync period.
     */
    void giveBackSurplusSoon() {
        exchanges.startUnlessBusy(() -> {
            answerOldRequest();
            long used = Math.min(Math.max(0, roomIfUnused - lease.room()), LARGEST_STEP);
            boolean isFresh = !stepLastsUntil.hasPassed();
            long kept = used == 0 ? 0 : Math.max(SMALLEST_STEP, 2 * used);
            roomIfUnused = lease.room();
            if (!isFresh && lease.room() > 2 * kept) {
                step = Math.max(SMALLEST_STEP, used);
                giveBack(lease.takeOver(kept));
            }
            if (lease.room() == 0) {
                engine.leaseholders.remove(this);
            }
            return 0;
        });
    }

    private boolean tryTake(long amount) {
        long left = lease.tryTake(amount);
        long mark = step / 2;
        if (left >= 0 && left < mark && amount >= mark - left && !isHopeless(left + SMALLEST_STEP)) {
            exchanges.startUnlessBusy(() -> fetch(0));
        }
        return left >= 0;
    }

    private boolean isHopeless(long amount) {
        Outlook known = outlook;
        return amount - lease.usableRoom() > known.free() && !known.until().hasPassed();
    }

    private boolean awaitRoom(long amount) {
        Deadline deadline = Deadline.after(Exchanges.LONGEST_WAIT);
        while (true) {
            if (!exchanges
                    .startUnlessBusy(() -> fetch(Math.max(0, amount - lease.usableRoom())))
                    .await(deadline)) {
                return tryTake(amount);
            }
            if (tryTake(amount)) {
                return true;
            }
            if (isHopeless(amount) || deadline.hasPassed()) {
                return false;
            }
        }
    }

    private long fetch(long need) {
        if (engine.lifecycle.isClosing()) {
            throw Lifecycle.closed();
        }
        if (!stepLastsUntil.hasPassed()) {
            step = Math.min(2 * step, LARGEST_STEP);
        }
        stepLastsUntil = Deadline.after(engine.syncer.period);
        return exchange(need, Math.min(need, LARGEST_STEP) + step, /* isNeeded= */ need > 0);
    }

    /**
     * Asks the database for at least {@code need} and up to {@code want} more room, and returns the room that nobody
     * has leased. If the quota has been dropped and {@code isNeeded} is set, it creates the quota anew.
     */
    private long exchange(long need, long want, boolean isNeeded) {
        engine.leaseholders.add(this);
        answerOldRequest();
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            Outcome outcome = send(newRequest(need, want, 0));
            if (outcome == Outcome.NO_QUOTA && isNeeded) {
                table.declare(limit, windowMillis);
            } else if (outcome == Outcome.NO_SESSION) {
                engine.syncer.sync();
            } else {
                return outlook.free();
            }
        }
        throw new ClusterException("could not lease room: the session keeps timing out");
    }

    /**
     * Gives back room that has already been taken out of the lease. If the session has ended, the room counts as spent
     * and is not sent again: an attempt that had no answer may have given it back before.
     */
    private void giveBack(long room) {
        roomIfUnused -= room;
        if (room > 0) {
            send(newRequest(0, 0, room));
        }
    }

    private void answerOldRequest() {
        if (unanswered != null) {
            send(unanswered);
        }
    }

    private QuotaTable.Request newRequest(long need, long want, long returned) {
        long number = REQUEST_NUMBERS.incrementAndGet();
        return new QuotaTable.Request(engine.outbox.session(), number, need, want, returned, lease.term);
    }

    private Outcome send(QuotaTable.Request request) {
        unanswered = request;
        Deadline sentAt = Deadline.now();
        QuotaTable.Reply reply = table.exchange(request).orElse(null);
        unanswered = null;
        if (reply == null) {
            lease = new Lease(0);
            return Outcome.NO_QUOTA;
        }
        if (!reply.answered()) {
            return Outcome.NO_SESSION;
        }
        Deadline end = reply.millisLeft() == Long.MAX_VALUE
                ? null
                : sentAt.plus(Duration.ofMillis(reply.millisLeft() - 1 - reply.millisLeft() / DRIFT));
        Lease renewed = reply.term() == lease.term ? lease : new Lease(reply.term());
        renewed.add(reply.granted(), end);
        roomIfUnused = reply.granted() + (reply.term() == lease.term ? roomIfUnused : 0);
        lease = renewed;
        limit = reply.limit();
        outlook = new Outlook(
                reply.free(), end == null ? refusalEnd() : refusalEnd().orEarlier(end));
        return Outcome.ANSWERED;
    }

    /**
     * Returns until when a refusal may be repeated without asking the database: a sync period from now, within bounds.
     */
    private Deadline refusalEnd() {
        Duration period = engine.syncer.period;
        return Deadline.after(period.compareTo(SHORTEST_REFUSAL) < 0 ? SHORTEST_REFUSAL : period)
                .orEarlier(Deadline.after(LONGEST_REFUSAL));
    }
}
