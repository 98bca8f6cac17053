package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Creates and connects the parts of an open cluster. The public classes delegate to it. */
final class Engine {
    private static final Duration TIDY_EVERY = Duration.ofSeconds(1);
    private static final int BACKGROUND_THREADS = 8;
    private static final int MOST_FAILED_RETURNS = 3;

    final Database database;
    final Lifecycle lifecycle;
    final KeyBudget budget;
    final Outbox outbox;
    final CountReader reader;
    final Syncer syncer;
    final Commands commands;
    /** Runs the work that neither a caller nor the next sync should wait for: quota exchanges, and tidying. */
    final ExecutorService background = DaemonPools.create("mdt-cluster-background", BACKGROUND_THREADS);
    /** The quotas of which this process may hold leased room. Each leaseholder adds and removes itself. */
    final Set<Leaseholder> leaseholders = ConcurrentHashMap.newKeySet();

    private final SessionTable sessions;
    private final Session session;
    /** When next to tidy, that is, to fold deltas and end silent sessions. It is null while tidying is under way. */
    private final AtomicReference<@Nullable Deadline> tidyAt = new AtomicReference<>(Deadline.now());

    Engine(Database database, Cluster.Builder settings) {
        this.database = database;
        this.lifecycle = new Lifecycle(settings.onFailure);
        this.syncer = new Syncer(settings.syncEvery, settings.sessionTimeout, lifecycle, this::runRound);
        this.budget = new KeyBudget(settings.maxPendingKeys, syncer::hurry);
        this.outbox = new Outbox(budget);
        this.reader = new CountReader(database, outbox);
        this.commands = new Commands(database, outbox, syncer);
        this.sessions = new SessionTable(database);
        this.session = new Session(sessions, outbox, lifecycle, settings.sessionTimeout);
    }

    void start() {
        Schema.createOrCheck(database);
        syncer.sync();
        syncer.start(() -> leaseholders.forEach(Leaseholder::giveBackSurplusSoon));
    }

    long strongCount(Tally tally, String key) {
        lifecycle.checkOpen();
        return reader.strongCount(tally, key, syncer::sync);
    }

    Map<String, Long> exactCounts(String name, Duration timeout) {
        if (requireNonNull(timeout, "timeout").isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("timeout must be positive: " + timeout);
        }
        lifecycle.checkOpen();
        Deadline deadline = Deadline.after(timeout);
        long epoch = sessions.raiseEpoch(deadline);
        syncer.sync(deadline);
        sessions.awaitEpoch(epoch, deadline);
        return reader.stored(name, deadline);
    }

    /**
     * Syncs a last time, gives back leased room, ends the session and stops the threads. If the sync fails, this method
     * throws and can be called again. A failure of a later step loses no update.
     */
    void close() {
        lifecycle.beginClosing();
        try {
            syncer.sync();
        } catch (ClusterException failure) {
            database.release();
            throw new ClusterException(
                    "closed with updates to " + outbox.waitingKeys() + " keys that may not have been "
                            + "delivered, which close() tries again: " + failure.getMessage(),
                    failure.getCause());
        }
        giveBackAllRoom();
        syncer.finishWith(() -> reportingFailure(() -> {
            session.close();
            fold();
        }));
        background.shutdown();
        database.close();
    }

    /** A quota that fails does not keep the others' room, but several in a row mean that the database is away. */
    private void giveBackAllRoom() {
        int failuresInARow = 0;
        for (Leaseholder holder : leaseholders) {
            try {
                holder.giveBackAll();
                failuresInARow = 0;
            } catch (RuntimeException failure) {
                lifecycle.report(failure);
                if (++failuresInARow == MOST_FAILED_RETURNS) {
                    return;
                }
            }
        }
    }

    void reportingFailure(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException failure) {
            lifecycle.report(failure);
        }
    }

    private void runRound(boolean withPending) {
        session.sync(withPending);
        if (withPending) {
            reader.refresh(outbox.counters());
        }
        Deadline due = tidyAt.get();
        if (due != null && due.hasPassed() && !lifecycle.isClosing()) {
            tidyAt.set(null);
            background.execute(this::tidy);
        }
    }

    private void tidy() {
        try {
            boolean moreToFold = true;
            while (moreToFold && !lifecycle.isClosing()) {
                moreToFold = fold();
                sessions.expire(Deadline.after(Database.TIMEOUT));
            }
        } catch (RuntimeException failure) {
            if (!lifecycle.isClosing()) {
                lifecycle.report(failure);
            }
        } finally {
            tidyAt.set(Deadline.after(TIDY_EVERY));
        }
    }

    /** Moves some counted batches into the totals, and returns whether more remain. See {@link Store#fold}. */
    private boolean fold() {
        List<Sql> statements = database.store.fold();
        return !statements.isEmpty()
                && !database.write("fold the deltas", statements).isEmpty();
    }
}
