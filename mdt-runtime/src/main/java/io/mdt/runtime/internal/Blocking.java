package io.mdt.runtime.internal;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Failures;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Ways to make a call that blocks. */
public final class Blocking {
    private Blocking() {}

    /**
     * A call that blocks.
     *
     * @param <E> what it throws
     */
    @FunctionalInterface
    public interface Call<E extends Exception> {
        /** Makes the call. */
        void run() throws E;
    }

    /** Makes the call once. If the thread belongs to a {@link ForkJoinPool}, that may add a worker meanwhile. */
    public static <E extends Exception> void managed(Call<E> call) throws E {
        if (!(Thread.currentThread() instanceof ForkJoinWorkerThread)) {
            call.run();
            return;
        }
        Blocker blocker = new Blocker(call);
        try {
            ForkJoinPool.managedBlock(blocker);
        } catch (InterruptedException | RejectedExecutionException refusal) {
            // The pool is stopping, or at its limit of threads. Like the JDK's conditions, wait without a spare worker.
            call.run();
        }
        Failures.<E>rethrow(blocker.failure);
    }

    /** Repeats the call until it ends without an interrupt, and keeps any interrupt for later. */
    public static void uninterruptibly(Call<InterruptedException> call) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    call.run();
                    return;
                } catch (InterruptedException interrupt) {
                    interrupted = true;
                }
            }
        } finally {
            Backoff.restoreInterrupt(interrupted);
        }
    }

    /**
     * Runs a call for {@link ForkJoinPool#managedBlock}. It keeps what the call throws, so that this is not taken for a
     * refusal by the pool.
     */
    private static final class Blocker implements ForkJoinPool.ManagedBlocker {
        private final Call<?> call;
        private @Nullable Exception failure;

        Blocker(Call<?> call) {
            this.call = call;
        }

        @Override
        public boolean block() {
            try {
                call.run();
            } catch (Exception thrown) {
                failure = thrown;
            }
            return true;
        }

        @Override
        public boolean isReleasable() {
            return false;
        }
    }
}
