package io.mdt.ratis;

import static org.apache.ratis.statemachine.StateMachine.LOG;

import io.mdt.core.internal.Failures;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.server.RaftServer;
import org.jspecify.annotations.Nullable;

/**
 * Stops a replica whose state may differ from the others'. From then on it answers nothing: another replica may well
 * have run the same request without fault, so a client must ask that one, and not hear of a failure.
 */
final class Halt {
    private static final String STOPPED = "the replica has stopped after an error";

    /**
     * The outcome of every request that ends after a halt. It stays incomplete while a client may wait for this
     * replica, and then fails, since Ratis cannot close while a request has no outcome.
     */
    final CompletableFuture<Message> lastReply = new CompletableFuture<>();

    private final AtomicReference<@Nullable Throwable> cause = new AtomicReference<>();
    private final Semaphore haltedOrClosed = new Semaphore(0);

    /**
     * Returns whether a failure is an {@link Error} or is caused by a {@link VirtualMachineError}, and so may have
     * struck this replica alone. Any other failure follows from the log, and strikes every replica alike.
     */
    private static boolean isFatal(Throwable failure) {
        return failure instanceof Error || Failures.errorBehind(failure) != null;
    }

    /**
     * Halts the replica if the failure is fatal. A worker calls this before its request ends, so every later request
     * that conflicts with that one sees the halt.
     */
    void haltIfFatal(Throwable failure) {
        if (isFatal(failure)) {
            halt(failure);
        }
    }

    void halt(Throwable failure) {
        if (cause.compareAndSet(null, failure)) {
            haltedOrClosed.release();
        }
    }

    boolean hasBegun() {
        return cause.get() != null;
    }

    void check() {
        if (hasBegun()) {
            throw new IllegalStateException(STOPPED, cause.get());
        }
    }

    /**
     * Notes that this replica is not the leader, so that no client waits for it. After a halt, that fails
     * {@link #lastReply}.
     */
    void noteNotLeader() {
        if (hasBegun()) {
            lastReply.completeExceptionally(new IllegalStateException(STOPPED, cause.get()));
        }
    }

    /** Ends {@link #closeOnHalt} if there has been no halt. */
    void dismiss() {
        haltedOrClosed.release();
    }

    /**
     * Waits for a halt and then closes the replica, or returns at {@link #dismiss}. It runs on a thread that starts
     * with the replica, since after an error it may be impossible to start one.
     */
    void closeOnHalt(Callable<RaftServer.Division> replica) {
        haltedOrClosed.acquireUninterruptibly();
        if (!hasBegun()) {
            return;
        }
        try {
            RaftServer.Division division = replica.call();
            LOG.error(
                    "{} stops, since its state may now differ from the other replicas'", division.getId(), cause.get());
            if (!division.getInfo().isLeader()) {
                noteNotLeader();
            }
            // When a leader closes, it first sends its clients to other replicas, and then calls notifyNotLeader.
            division.close();
        } catch (Exception notClosed) {
            LOG.error("A replica could not be closed after " + cause.get(), notClosed);
        } finally {
            noteNotLeader();
        }
    }
}
