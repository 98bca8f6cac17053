package io.mdt.runtime.keyed;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

import io.mdt.core.Mergeable;
import io.mdt.runtime.internal.FailureHandlers;
import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.internal.StageHosts;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An executor whose tasks have keys, in place of a lock or a single-threaded executor for each key. Tasks with equal
 * keys run in the order of their submission and never overlap, and each happens-before the next. Other tasks run in
 * parallel. A key's {@code equals} and {@code hashCode} must never change. A key that has no tasks holds no memory.
 *
 * <pre>{@code
 * try (KeyedExecutor accounts = KeyedExecutor.builder().build()) {
 *     accounts.execute("alice", () -> System.out.println("first"));
 *     accounts.execute("alice", () -> System.out.println("second"));
 * }
 * }</pre>
 *
 * <p>It merges the objects named in {@link Builder#merging(Mergeable...)}: a task's weak reads see the weak updates of
 * all earlier tasks of its key, on any worker. The workers of an idle or closed executor have nothing pending.
 *
 * <p>A task that throws goes to its future, or else to the {@linkplain Builder#onFailure(Consumer) handler}, and its
 * key goes on. The methods of {@code ExecutorService} take tasks without a key, which are in order with no other.
 */
public final class KeyedExecutor extends AbstractExecutorService implements AutoCloseable {
    /*
     * Design, after the Mely runtime.
     *
     * Each worker has a Lane, and a key's hash code picks its home lane. There the key has a KeyQueue for as long as it
     * has tasks, and never anywhere else. One lock per lane guards its table of keys, their tasks and its RunQueue. Under
     * SHARED_QUEUE all workers have the same lane.
     *
     * A key with tasks is in exactly one state: it waits in its home's run queue, or one worker holds it, or it is
     * suspended until the stage of a Call completes. Every change of state is made under the home's lock. That
     * alone gives exclusion and happens-before, and a queue that is only appended to gives the order.
     *
     * A submitter takes the lock, appends its task, and queues the key if it was idle. A worker takes the lock, removes
     * the key from the run queue and reserves a Batch of its tasks, which it runs without the lock. Then it takes the
     * lock once more, to forget the key or queue it again, and to take the next. Only submitters allocate for that, so a
     * full heap refuses new tasks and loses no accepted one.
     *
     * A steal is the same step on another worker's lane, and takes constant time since no task moves. The thief keeps the
     * key until it is empty or other work calls. It tries the nearest lane first, and prefers a key whose tasks, going by
     * their Timings and divided by their penalties, outweigh a steal.
     *
     * Two rules give progress, and neither needs a timer.
     *
     * 1. No key waits while a worker is idle. A key that begins to wait puts its lane in one set, and then takes a worker
     *    out of another and wakes it. A worker puts itself in the second set, and then reads the first. All of that is
     *    volatile, so one sees the other. A worker takes keys only when it is not in that set, so no wake-up is spent
     *    on a worker that already has a key.
     * 2. A blocked task holds up only its key. After each batch a worker looks at one other lane that has work. If that
     *    lane's worker has started no batch for a millisecond, it serves whichever of the two has the more urgent key.
     *
     * After a shutdown each lane retires when its last key is forgotten, and the workers end with the last lane.
     *
     * A lock-free inbox per lane is faster on empty tasks. But then workers must sort and allocate, and a blocked
     * worker's inbox hides keys and their priorities from the others.
     */

    static {
        StageHosts.setLookup(executor -> ((KeyedExecutor) executor).scheduler);
    }

    private final Scheduler scheduler;

    private KeyedExecutor(Builder builder) {
        this.scheduler = new Scheduler(builder);
    }

    /** Returns a builder with the default settings. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Runs {@code task} after all tasks that were submitted with an equal key.
     *
     * @throws RejectedExecutionException if this is shut down, or {@linkplain Builder#capacity(int, WhenFull) full}
     */
    public void execute(Object key, Runnable task) {
        execute(key, TaskOptions.DEFAULT, task);
    }

    /** Does {@link #execute(Object, Runnable)} with a priority or a penalty. */
    public void execute(Object key, TaskOptions options, Runnable task) {
        scheduler.submit(requireNonNull(key, "key"), requireNonNull(options, "options"), requireNonNull(task, "task"));
    }

    /**
     * Does {@link #execute(Object, Runnable)} for a task with a result. Cancelling the future skips a task that has not
     * started, and interrupts none that has.
     */
    public <T> CompletableFuture<T> call(Object key, Callable<T> task) {
        return call(key, TaskOptions.DEFAULT, task);
    }

    /** Does {@link #call(Object, Callable)} with a priority or a penalty. */
    public <T> CompletableFuture<T> call(Object key, TaskOptions options, Callable<T> task) {
        Call<T> call = new Call<>(requireNonNull(task, "task"), /* async= */ false);
        execute(key, options, call);
        return call;
    }

    /**
     * Does {@link #call(Object, Callable)} for a task that starts a stage. The key's next task waits until that stage
     * completes, and no worker does. The future completes as the stage does, or with what the supplier throws.
     * Cancelling it skips a supplier that has not started, and has no effect on a stage.
     */
    public <T> CompletableFuture<T> callAsync(Object key, Supplier<? extends CompletionStage<T>> supplier) {
        Call<T> call = new Call<>(requireNonNull(supplier, "supplier"), /* async= */ true);
        execute(key, call);
        return call;
    }

    @Override
    public void execute(Runnable task) {
        scheduler.submit(null, TaskOptions.DEFAULT, requireNonNull(task, "task"));
    }

    /** Returns the number of threads. */
    public int workers() {
        return scheduler.workers.length;
    }

    /** Returns the counts so far. They are not of one instant while tasks run. */
    public Stats stats() {
        return scheduler.stats();
    }

    @Override
    public void shutdown() {
        scheduler.shutDown();
    }

    /**
     * Shuts down, interrupts the running tasks, and returns those that have not started, each key's in order. A task
     * with a result is returned as its {@link Future}, which stays incomplete unless the caller runs or cancels it.
     * Stages in flight go on, and termination no longer waits for them.
     */
    @Override
    public List<Runnable> shutdownNow() {
        return scheduler.shutDownNow();
    }

    @Override
    public boolean isShutdown() {
        return scheduler.admission.closed;
    }

    @Override
    public boolean isTerminated() {
        return isShutdown() && scheduler.workerThreads.hasEnded();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return scheduler.workerThreads.join(requireNonNull(unit, "unit").toNanos(timeout));
    }

    /**
     * Shuts down, and waits for all tasks and stages. If it is interrupted, it does {@link #shutdownNow()}, cancels the
     * futures of the tasks that will not run, waits for the rest, and returns with the interrupt status set.
     *
     * @throws IllegalStateException if one of its own tasks calls it, which would wait for itself
     */
    @Override
    public void close() {
        if (scheduler.workerThreads.includesCaller()) {
            throw new IllegalStateException("a task cannot wait for its own executor to close: use shutdown()");
        }
        shutdown();
        scheduler.workerThreads.joinUninterruptibly(() -> shutdownNow().stream()
                .filter(Future.class::isInstance)
                .forEach(task -> ((Future<?>) task).cancel(false)));
    }

    @Override
    public String toString() {
        return "KeyedExecutor[" + scheduler.balancing + (isShutdown() ? ", shut down]" : "]");
    }

    /**
     * What an executor has done so far.
     *
     * @param tasks the tasks that have ended, in any way
     * @param steals how often a key was stolen by another worker, or sent to one
     * @param queueLengths the tasks that have not started, for each worker, or in all if they share a queue
     */
    public record Stats(long tasks, long steals, List<Long> queueLengths) {
        /** Takes a copy of the lengths. */
        public Stats {
            queueLengths = List.copyOf(queueLengths);
        }
    }

    /** What a submission does at the capacity. */
    public enum WhenFull {
        /**
         * It waits for room, and is rejected at an interrupt or a shutdown. The executor's own tasks never wait, which
         * could deadlock: their submissions pass the capacity.
         */
        BLOCK,
        /** It throws {@link RejectedExecutionException}. */
        REJECT
    }

    /** The settings of a {@link KeyedExecutor}. Each number must be positive. */
    public static final class Builder {
        private static final int DEFAULT_BATCH_SIZE = 10;

        final List<Mergeable<?>> merging = new ArrayList<>();
        int workers = Runtime.getRuntime().availableProcessors();
        int batchSize = DEFAULT_BATCH_SIZE;
        Balancing balancing = Balancing.RECEIVER_INITIATED;
        int capacity = Admission.UNBOUNDED;
        WhenFull whenFull = WhenFull.REJECT;
        Consumer<Throwable> onFailure = failure -> FailureHandlers.byDefault("A task or merge failed.", failure);

        @Nullable
        ThreadFactory threadFactory;

        @Nullable
        IntUnaryOperator pinning;

        private Builder() {}

        /** Sets the number of threads. The default is one for each processor. */
        public Builder workers(int workers) {
            this.workers = requirePositive(workers, "workers");
            return this;
        }

        /**
         * Adds objects that the executor is to merge.
         *
         * @throws IllegalArgumentException if one has shared views
         */
        public Builder merging(Mergeable<?>... objects) {
            merging.addAll(Merging.checked(objects));
            return this;
        }

        /** Sets how many tasks of one key a worker runs before it turns to the next key. The default is 10. */
        public Builder batchSize(int batchSize) {
            this.batchSize = requirePositive(batchSize, "batchSize");
            return this;
        }

        /** Sets how keys are spread over the workers. The default is {@link Balancing#RECEIVER_INITIATED}. */
        public Builder balancing(Balancing balancing) {
            this.balancing = requireNonNull(balancing, "balancing");
            return this;
        }

        /** Limits the tasks that have not started. By default there is no limit. */
        public Builder capacity(int capacity, WhenFull whenFull) {
            requireNonNull(whenFull, "whenFull");
            this.capacity = requirePositive(capacity, "capacity");
            this.whenFull = whenFull;
            return this;
        }

        /**
         * Sets what is called, on a worker, when a task without a future or a merge throws. By default an {@code Error}
         * goes to the thread's uncaught-exception handler, and the rest to the {@code System.Logger} named {@code
         * io.mdt}. The worker goes on in any case.
         */
        public Builder onFailure(Consumer<Throwable> handler) {
            this.onFailure = requireNonNull(handler, "handler");
            return this;
        }

        /**
         * Sets what makes the threads, and those of the blocking stages of its pipelines. The default ones keep the JVM
         * alive until the executor is shut down.
         */
        public Builder threadFactory(ThreadFactory threadFactory) {
            this.threadFactory = requireNonNull(threadFactory, "threadFactory");
            return this;
        }

        /**
         * Sets a hook that each worker calls once, on its own thread and with its number. It is to pin the thread to a
         * CPU, which the JVM cannot do, and return that CPU, or -1. Where the system shows its caches, as Linux does,
         * workers then steal from the nearest first. Without it they try the others in turn.
         */
        public Builder pinning(IntUnaryOperator pinWorker) {
            this.pinning = requireNonNull(pinWorker, "pinWorker");
            return this;
        }

        /** Starts the workers. */
        public KeyedExecutor build() {
            return new KeyedExecutor(this);
        }
    }
}
