package io.mdt.ratis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.mdt.core.Mergeable;
import io.mdt.core.internal.Daemons;
import io.mdt.runtime.ordered.EarlyScheduler;
import java.io.IOException;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.ClientInvocationId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.exceptions.ResourceUnavailableException;
import org.apache.ratis.protocol.exceptions.StateMachineException;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.Read.ReadIndex;
import org.apache.ratis.server.RetryCache;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;

/**
 * A state machine for Apache Ratis that applies the log on several cores, in place of one that applies it in a single
 * thread. Replies and state are those of one thread that runs the log. Give one to each of Ratis's own servers:
 *
 * <pre>{@code
 * ReplicatedService<String> service = new ShardedStore();
 * RaftProperties properties = new RaftProperties();
 * ParallelStateMachine.configure(properties);
 * RaftServer.Builder server = RaftServer.newBuilder()
 *         .setProperties(properties)
 *         .setStateMachine(ParallelStateMachine.builder(service).workers(4).build());
 * }</pre>
 *
 * <p>Clients send writes with {@code send} and reads with {@code sendReadOnly}. An exception from the service fails
 * that request alone, and reaches the client as the cause of a {@link StateMachineException}. An {@link Error} is
 * logged and stops this replica, whose clients go on to the others. Closing the server ends the machine's threads.
 */
public final class ParallelStateMachine extends BaseStateMachine {
    /*
     * Design.
     *
     * Ratis's one updater thread hands over the committed entries in order, and waits for none. Each goes into an
     * EarlyScheduler, so entries end out of order. Three things must still keep to the order of the log.
     *
     * The applied index. It promises that everything up to it is in the state, so it advances only over a prefix that
     * has ended. A chain of futures publishes each entry's index after that of the entry before. Ratis's own entries,
     * which hold no request, take their turn in that chain.
     *
     * Reads. Ratis lets a read go as soon as any entry at or past its index has ended. By then all earlier ones are in
     * the scheduler, so the read goes in behind them, and waits for just those that it conflicts with. It may be let go
     * on the worker that ended the entry, where the scheduler cannot be called, and so it passes through a thread of
     * its own.
     *
     * Snapshots. Taking and loading one are requests that conflict with all others. Ratis does not wait for running
     * entries before it asks for a snapshot to be loaded, so this class does.
     */

    private static final long ENTRIES_PER_SNAPSHOT = 100_000;
    private static final int SNAPSHOTS_KEPT = 2;
    /** How many reads may wait to be submitted before more are refused. Ratis itself limits only writes. */
    private static final int MOST_WAITING_READS = 4096;
    /** An upper bound on the bytes that a log entry takes beyond its request. */
    private static final int ENTRY_OVERHEAD_BYTES = 1024;

    private final Halt halt = new Halt();
    private final Requests<?> requests;
    private final Snapshots snapshots;
    private final ExecutorService readSubmitter = new ThreadPoolExecutor(
            1, 1, 0, SECONDS, new LinkedBlockingQueue<>(MOST_WAITING_READS), Daemons.named("mdt-ratis-read"));

    /**
     * The size of the largest request that fits in the log. Set by the thread that starts the server, before Ratis has
     * any request.
     */
    private volatile long mostRequestBytes;

    // Ratis's updater thread writes these, and before it the thread that starts the server.
    private volatile TermIndex lastSubmitted = TermIndex.INITIAL_VALUE;
    private volatile boolean loading;
    /** Completes when the last entry that was submitted has been published as applied. */
    private volatile CompletableFuture<?> published = CompletableFuture.completedFuture(null);

    private <C> ParallelStateMachine(Builder<C> builder) {
        this.requests = new Requests<>(builder.service, builder.scheduler, halt);
        this.snapshots = new Snapshots(requests);
    }

    /** Returns a builder of a machine for one replica, which needs a service of its own. */
    public static <C> Builder<C> builder(ReplicatedService<C> service) {
        return new Builder<>(requireNonNull(service, "service"));
    }

    /**
     * Makes reads linearizable, takes a snapshot every 100,000 entries and at a stop, keeps the last two, and lets the
     * log be cut up to the latest even while a replica lags. Set any of these afterwards to change it.
     */
    public static void configure(RaftProperties properties) {
        requireNonNull(properties, "properties");
        RaftServerConfigKeys.Read.setOption(properties, RaftServerConfigKeys.Read.Option.LINEARIZABLE);
        RaftServerConfigKeys.Snapshot.setAutoTriggerEnabled(properties, true);
        RaftServerConfigKeys.Snapshot.setAutoTriggerThreshold(properties, ENTRIES_PER_SNAPSHOT);
        RaftServerConfigKeys.Snapshot.setRetentionFileNum(properties, SNAPSHOTS_KEPT);
        RaftServerConfigKeys.Log.setPurgeUptoSnapshotIndex(properties, true);
    }

    @Override
    public void initialize(RaftServer server, RaftGroupId groupId, RaftStorage raftStorage) throws IOException {
        if (!getLifeCycle().compareAndTransition(LifeCycle.State.NEW, LifeCycle.State.STARTING)) {
            throw new IllegalStateException(
                    "a state machine serves one replica once, and " + groupId + " would be its second. "
                            + "Build a new one for each start. If you have, the storage folder holds another group too: keep the "
                            + "group's id the same at every start, and remove the folder of the group that you do not want");
        }
        checkSettings(server.getProperties());
        mostRequestBytes = RaftServerConfigKeys.Log.Appender.bufferByteLimit(server.getProperties())
                        .getSize()
                - ENTRY_OVERHEAD_BYTES;
        super.initialize(server, groupId, raftStorage);
        try {
            requests.start();
            snapshots.open(raftStorage).ifPresent(position -> publishInTurn(position, published));
            Daemons.named("mdt-ratis-halt")
                    .newThread(() -> halt.closeOnHalt(() -> server.getDivision(groupId)))
                    .start();
        } catch (IOException | RuntimeException | Error failure) {
            close();
            throw failure;
        }
        getLifeCycle().transition(LifeCycle.State.RUNNING);
    }

    private static void checkSettings(RaftProperties properties) {
        if (!RaftServerConfigKeys.Log.logMetadataEnabled(properties)) {
            throw new IllegalArgumentException(RaftServerConfigKeys.Log.LOG_METADATA_ENABLED_KEY
                    + " must be true, or reads would hang after a request that fails");
        }
        if (ReadIndex.type(properties) == ReadIndex.Type.APPLIED_INDEX) {
            throw new IllegalArgumentException(
                    ReadIndex.TYPE_KEY + " must not be APPLIED_INDEX, which acknowledged writes can be ahead of");
        }
    }

    /** Refuses a request that is too large for the log. Ratis would refuse it too, but its leader would step down. */
    @Override
    public TransactionContext startTransaction(RaftClientRequest request) throws IOException {
        if (halt.hasBegun()) {
            throw stopped(null);
        }
        TransactionContext transaction = super.startTransaction(request);
        int size = request.getMessage().size();
        return size <= mostRequestBytes
                ? transaction
                : transaction.setException(new IllegalArgumentException(
                        "the request has " + size + " bytes, and at most " + mostRequestBytes + " fit in "
                                + RaftServerConfigKeys.Log.Appender.BUFFER_BYTE_LIMIT_KEY));
    }

    @Override
    public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
        LogEntryProto entry = transaction.getLogEntry();
        CompletableFuture<Message> reply =
                requests.submit(entry.getStateMachineLogEntry().getLogData());
        publishInTurn(TermIndex.valueOf(entry), reply.exceptionally(failure -> Message.EMPTY));
        return reply.whenComplete((message, failure) -> {
            if (failure != null && halt.hasBegun()) {
                sendRetriesElsewhere(entry, failure);
            }
        });
    }

    /**
     * After a halt, sends to another replica any client that has repeated this entry's request. Such a client waits in
     * Ratis's retry cache, which would otherwise tell it that the request has failed.
     */
    private void sendRetriesElsewhere(LogEntryProto entry, Throwable failure) {
        try {
            RetryCache.Entry retries = getServer()
                    .join()
                    .getDivision(getGroupId())
                    .getRetryCache()
                    .getIfPresent(ClientInvocationId.valueOf(entry.getStateMachineLogEntry()));
            if (retries != null) {
                retries.getReplyFuture().completeExceptionally(stopped(failure));
            }
        } catch (IOException groupIsGone) {
            // The group has been removed from this server, so none of its clients waits here.
        }
    }

    /**
     * Returns the failure with which a stopped replica answers. It is a plain {@link IOException}, since with any
     * exception but a {@link StateMachineException} a client tries another replica.
     */
    private IOException stopped(@Nullable Throwable cause) {
        return new IOException(this + " has stopped", cause);
    }

    @Override
    public void notifyTermIndexUpdated(long term, long index) {
        publishInTurn(TermIndex.valueOf(term, index), published);
    }

    private void publishInTurn(TermIndex position, CompletableFuture<?> ended) {
        lastSubmitted = position;
        published = published.runAfterBoth(ended, () -> {
            if (!halt.hasBegun()) {
                publish(position);
            }
        });
    }

    private void publish(TermIndex position) {
        updateLastAppliedTermIndex(position);
        // Ratis lets the stale reads that wait for an index go only when that is published a second time.
        updateLastAppliedTermIndex(position);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The next stage follows the inner future.
    public CompletableFuture<Message> query(Message request) {
        try {
            return CompletableFuture.supplyAsync(() -> requests.submit(request.getContent()), readSubmitter)
                    .thenCompose(reply -> reply)
                    .exceptionallyCompose(wrapper -> {
                        Throwable cause = requireNonNullElse(wrapper.getCause(), wrapper);
                        return failedRead(cause, new StateMachineException(String.valueOf(cause), cause));
                    });
        } catch (RejectedExecutionException full) {
            return failedRead(full, new ResourceUnavailableException(this + " takes no more reads now"));
        }
    }

    /** Fails a read with {@code answer}, unless this replica has stopped, and so must send its client elsewhere. */
    private CompletableFuture<Message> failedRead(Throwable cause, IOException answer) {
        return CompletableFuture.failedFuture(halt.hasBegun() || readSubmitter.isShutdown() ? stopped(cause) : answer);
    }

    @Override
    public long takeSnapshot() throws IOException {
        TermIndex position = lastSubmitted;
        snapshots.take(position);
        return position.getIndex();
    }

    @Override
    public void pause() {
        if (loading) {
            // Refuse a second snapshot during a load, since Ratis would lose track of it. The leader sends it again.
            throw new IllegalStateException("an earlier snapshot is still being loaded");
        }
        getLifeCycle().compareAndTransition(LifeCycle.State.RUNNING, LifeCycle.State.PAUSING);
        getLifeCycle().compareAndTransition(LifeCycle.State.PAUSING, LifeCycle.State.PAUSED);
    }

    /**
     * Loads the leader's snapshot. A failure halts the replica: if it were thrown, a close under way would never end.
     */
    @Override
    public void reinitialize() {
        loading = true;
        try {
            publishInTurn(snapshots.loadInstalled(lastSubmitted), published);
        } catch (IOException | RuntimeException | Error failure) {
            halt.halt(failure);
        }
        getLifeCycle().compareAndTransition(LifeCycle.State.PAUSED, LifeCycle.State.STARTING);
        getLifeCycle().compareAndTransition(LifeCycle.State.STARTING, LifeCycle.State.RUNNING);
        loading = false;
    }

    @Override
    public void notifyNotLeader(Collection<TransactionContext> pendingEntries) {
        halt.noteNotLeader();
    }

    @Override
    public StateMachineStorage getStateMachineStorage() {
        return snapshots.storage;
    }

    /** Waits for the requests that have been submitted, and ends the threads. Ratis calls it when its server closes. */
    @Override
    public void close() {
        getLifeCycle().checkStateAndClose(() -> {
            readSubmitter.shutdown();
            requests.close();
            halt.dismiss();
        });
    }

    /**
     * The settings of a {@link ParallelStateMachine}.
     *
     * @param <C> the type that names a class of requests
     */
    public static final class Builder<C> {
        private final ReplicatedService<C> service;
        private final EarlyScheduler.Builder<C> scheduler;
        private boolean built;

        private Builder(ReplicatedService<C> service) {
            this.service = service;
            // Like Ratis's own threads, these keep no JVM alive, which matters if a server fails to start.
            this.scheduler = EarlyScheduler.builder(service.classes()).threadFactory(Daemons.named("mdt-ratis-worker"));
        }

        /** Sets the number of threads that run requests. The default is one for each processor. */
        public Builder<C> workers(int workers) {
            scheduler.workers(workers);
            return this;
        }

        /** Adds objects of the service that are to be merged, as {@link EarlyScheduler.Builder#merging} does. */
        public Builder<C> merging(Mergeable<?>... objects) {
            scheduler.merging(objects);
            return this;
        }

        /**
         * Returns the machine. Its threads start with its server.
         *
         * @throws IllegalStateException if it has been called before, since two replicas would share one service
         */
        public ParallelStateMachine build() {
            if (built) {
                throw new IllegalStateException("each replica needs a service of its own, and so a builder of its own");
            }
            built = true;
            return new ParallelStateMachine(this);
        }
    }
}
