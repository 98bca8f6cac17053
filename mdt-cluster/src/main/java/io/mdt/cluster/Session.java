package io.mdt.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The protocol by which a process's updates are counted exactly once. Only the sync thread uses it. */
final class Session {
    /*
     * Design.
     *
     * The problem: when a reply is lost, a client cannot know whether its additions were counted. Sending them again
     * may count them twice, and not doing so may lose them.
     *
     * So a process has a row in mdt_sessions, and sends its updates in numbered batches, one at a time. A batch never
     * changes once it has its number. One transaction counts it and stores its number in the row, and does so only if
     * the row holds the number before. The invariant: the totals hold exactly the batches up to the number in the row.
     * Any batch may thus be sent any number of times, at any time, and every reply says where the session stands.
     *
     * A sync first delivers what an earlier one left. Only then does it freeze the pending updates into new batches, so
     * during an outage updates add up by key, and memory follows the keys and not the time.
     *
     * A reply with a lower number than one that was acknowledged means that the database has failed over to a standby
     * that lagged. The outbox keeps the latest batches, and the same loop sends them again.
     *
     * A reply may also say that the row is gone. Other processes delete it when it has been silent for its time-out,
     * and with it goes the proof of what was counted. The process starts again under a new id. A batch that it sent
     * without getting an answer is then in doubt: it is reported, and never sent again. Every other batch moves to the
     * new session.
     *
     * An exact read raises the epoch, a number in mdt_meta that every reply carries. A session that sees a new epoch in
     * a reply freezes its updates, and writes that epoch to its row together with the last of those batches. Once all
     * rows have it, the totals hold every update that was made before the read began.
     *
     * Rejected: a row for each batch, which grows with time; a cumulative count per session and key, which grows with
     * the restarts; and transactions that span round trips, in which one paused process holds up all others.
     */

    private final SessionTable table;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final Duration timeout;

    /**
     * The session's id. It is null until its row has been written, and again once the session is found to have ended.
     */
    private @Nullable String id;

    /** The number of the last batch that the database has counted, according to its latest reply. */
    private long counted;
    /**
     * The database's time at half the time-out after the session started. Until then nobody can have deleted the row,
     * with the other half to spare, so a row that is missing was lost in a failover.
     */
    private long safeUntil;

    /** Half the time-out after the last send that found the row. Until then the session cannot have timed out. */
    private Deadline surelyAliveUntil = Deadline.now();
    /** The epoch in the latest reply. */
    private long epochSeen;
    /** The latest epoch for which this process has frozen and delivered its updates. */
    private long epochServed;

    private boolean closed;

    Session(SessionTable table, Outbox outbox, Lifecycle lifecycle, Duration timeout) {
        this.table = table;
        this.outbox = outbox;
        this.lifecycle = lifecycle;
        this.timeout = timeout;
    }

    /**
     * Writes the session's row as a sign of life. It also delivers the pending updates, if {@code withPending} is set
     * or an exact read waits for them.
     */
    void sync(boolean withPending) {
        if (closed) {
            // The row has been deleted by close(). A sync would find it missing, and might take that for a failover.
            throw Lifecycle.closed();
        }
        if (!withPending || outbox.hasMoreAfter(counted)) {
            deliver(epochServed);
        }
        if (withPending) {
            freezeAndDeliver();
        }
        if (epochSeen != epochServed) {
            freezeAndDeliver();
        }
    }

    void close() {
        closed = true;
        if (id != null) {
            table.close(id);
        }
    }

    private void freezeAndDeliver() {
        long epoch = epochSeen;
        outbox.freeze();
        deliver(epoch);
        epochServed = epoch;
    }

    /**
     * Sends batches until the database has counted them all. It acknowledges {@code epoch} together with the last
     * batch, or with an empty one if there is none to send.
     */
    private void deliver(long epoch) {
        // If the session may have timed out, find out with an empty batch first. A real batch whose answer was lost
        // would be in doubt, and could never be sent again.
        boolean mustProbe = surelyAliveUntil.hasPassed();
        boolean delivered = false;
        while (!delivered) {
            String session = id == null ? start() : id;
            Map.Entry<Long, Batch> next = mustProbe ? null : outbox.nextAfter(counted);
            mustProbe = false;
            long number = next == null ? counted : next.getKey();
            boolean isLast = !outbox.hasMoreAfter(number);
            Deadline sentAt = Deadline.now();
            SessionTable.Receipt receipt = table.send(
                    session, counted, number, next == null ? new Batch() : next.getValue(), isLast ? epoch : 0);
            epochSeen = receipt.epoch();
            delivered = isLast && receipt.counted() == number;
            if (receipt.counted() != SessionTable.GONE) {
                surelyAliveUntil = sentAt.plus(timeout.dividedBy(2));
                advanceTo(receipt.counted());
            } else if (receipt.now() < safeUntil) {
                // The database has failed over to a standby that had not yet heard of this session.
                table.restore(session, timeout, safeUntil);
            } else {
                id = null;
            }
        }
    }

    private void advanceTo(long stored) {
        if (stored < counted) {
            long lost = requireNonNull(outbox.nextAfter(stored)).getKey() - stored - 1;
            if (lost > 0) {
                lifecycle.report(new ClusterException("the database has lost " + (counted - stored)
                        + " batches that it had acknowledged, and " + lost + " of them are too old to be sent again"));
            }
        }
        counted = stored;
        outbox.noteCounted(stored);
    }

    /**
     * Starts a session and returns its id. If it replaces one that timed out, it reports that, and each batch in doubt.
     * An id is never used twice, so nothing that an old session sent can be counted in a new one.
     */
    private String start() {
        SessionTable.Receipt receipt = table.open(timeout);
        String oldId = outbox.session();
        String newId = receipt.session();
        List<Batch> inDoubt = outbox.startSession(newId, counted);
        id = newId;
        counted = 0;
        safeUntil = receipt.now() + MILLISECONDS.convert(timeout) / 2;
        epochSeen = receipt.epoch();
        if (!oldId.isEmpty()) {
            lifecycle.report(new ClusterException("the session " + oldId + " has timed out, and a new one has started. "
                    + "Exact reads may have missed this process, and a failover meanwhile is not made up for"));
        }
        for (Batch batch : inDoubt) {
            lifecycle.report(
                    new ClusterException("the session timed out while a batch had no answer. It may or may not "
                            + "have been counted, and is not sent again: " + batch));
        }
        return newId;
    }
}
