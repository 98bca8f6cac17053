package io.mdt.runtime.replay;

import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.Blocking;
import io.mdt.runtime.internal.WorkerThreads;
import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Event.Thrown;
import java.io.InterruptedIOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** Starts a group's threads, serves its log, and brings it to an end. */
final class Run {
    private final Order order;
    private final Group group;
    private final Consumer<Member> body;
    private final WorkerThreads workerThreads;

    /**
     * Faults of the log, and exceptions from bodies whose last turn was aborted. Such an exception may be the very
     * reason why a replay diverged.
     */
    private final Queue<Throwable> otherFailures = new ConcurrentLinkedQueue<>();

    Run(Order order, int threads, Consumer<Member> body) {
        this.order = order;
        this.group = new Group(order, threads);
        this.body = body;
        // The caller waits for these threads, so they keep the JVM alive only if it does.
        boolean daemon = Thread.currentThread().isDaemon();
        this.workerThreads = new WorkerThreads(threads, WorkerThreads.named("mdt-schedule", daemon), this::runMember);
    }

    void toEnd() {
        if (tryWithLog(() -> order.start(group.members.size()))) {
            workerThreads.start(() -> group.abort(new ScheduleException("a thread could not be started")));
            boolean logIsSound = tryWithLog(() -> Blocking.managed(this::serveUntilOver));
            if (group.result().failure() != null) {
                workerThreads.interrupt();
            }
            if (logIsSound) {
                tryWithLog(() -> order.finish(group.result().ending()));
            }
            workerThreads.joinUninterruptibly(workerThreads::interrupt);
        }
        throwFailures();
    }

    private void serveUntilOver() {
        while (!group.isOver()) {
            order.serve(group.isStalled());
            group.offerTurn();
            group.awaitServing();
            if (Thread.currentThread().isInterrupted()) {
                group.abort(new ScheduleException("the run was interrupted"));
            }
        }
    }

    /** Runs a step that uses the log, and returns whether it succeeded. If not, the run is over. */
    private boolean tryWithLog(Runnable step) {
        try {
            step.run();
            return true;
        } catch (Throwable failure) {
            // A piped stream clears the interrupt status when it throws InterruptedIOException, so it is restored here.
            // The subclasses of that exception stand for timeouts.
            Throwable cause = failure.getCause();
            if (cause != null && cause.getClass() == InterruptedIOException.class) {
                Thread.currentThread().interrupt();
            }
            group.abort(failure);
            otherFailures.add(failure);
            return false;
        }
    }

    private void throwFailures() {
        Throwable first = group.result().failure();
        for (Throwable other : otherFailures) {
            if (first == null) {
                first = other;
            } else if (other != first) {
                first.addSuppressed(other);
            }
        }
        Failures.<RuntimeException>rethrow(first);
    }

    private void runMember(int number) {
        Member member = group.members.get(number);
        Throwable thrown = null;
        try {
            body.accept(member);
        } catch (Throwable failure) {
            thrown = failure;
        }
        if (member.inTurn) {
            // Only an error inside the library leaves a turn open, and nothing can be trusted after it.
            group.abort(thrown == null ? new ScheduleException("a turn was left open") : thrown);
        }
        if (group.isOver()) {
            return;
        }
        try {
            group.awaitTurn(member);
            group.log(
                    member,
                    Kind.FINISH,
                    0,
                    thrown == null ? null : new Thrown(thrown.getClass().getName()));
            group.endLastTurn(member, thrown);
        } catch (Aborted aborted) {
            if (thrown != null) {
                otherFailures.add(thrown);
            }
        }
    }
}
