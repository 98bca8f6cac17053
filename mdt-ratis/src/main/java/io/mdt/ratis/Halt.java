package io.mdt.ratis;

import static org.apache.ratis.statemachine.StateMachine.LOG;

import io.mdt.core.internal.FatalError;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.server.RaftServer;
import org.jspecify.annotations.Nullable;

/**
 * Stops a replica whose state may differ from the others'. From then on it answers nothing: another replica may well have
 * run the same request without fault, so a client must ask that one, and not hear of a failure.
 */
final class Halt {
    private static final String STOPPED = "the replica has stopped after an error";

    /** It fails once no client waits for this replica any longer. Ratis cannot close while a request has no outcome. */
    final CompletableFuture<Message> lastReply = new CompletableFuture<>();

    private final AtomicReference<@Nullable Throwable> cause = new AtomicReference<>();
    private final Semaphore haltedOrClosed = new Semaphore(0);

    /** Any other failure follows from the log, and strikes every replica alike. */
    private static boolean isFatal(Throwable failure) {
        return failure instanceof Error || FatalError.behind(failure) != null;
    }

    /** A worker calls it before its request ends, so every later request that conflicts with that one sees it. */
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

    /** Says that no client waits for this replica as its leader. */
    void noteNotLeader() {
        if (hasBegun()) {
            lastReply.completeExceptionally(new IllegalStateException(STOPPED, cause.get()));
        }
    }

    /** Ends {@link #closeOnHalt} if there has been no halt. */
    void dismiss() {
        haltedOrClosed.release();
    }

    /** It is the body of a thread that starts with the replica, since after an error none may be had. */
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
            // A leader first sends its clients on, and says so.
            division.close();
        } catch (Exception notClosed) {
            LOG.error("A replica could not be closed after " + cause.get(), notClosed);
        } finally {
            noteNotLeader();
        }
    }
}
