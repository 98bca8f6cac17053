package io.mdt.runtime.ordered;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

import io.mdt.core.Mergeable;
import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.internal.WorkerThreads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs a log of requests on several workers, so that every reply and the final state are those of one thread running
 * the log. Requests that conflict run in the order of their submission, and each happens-before the next. That holds as
 * far as the {@link RequestClasses} name every conflict, and the requests are deterministic.
 *
 * <pre>{@code
 * RequestClasses<String> classes = RequestClasses.<String>builder()
 *         .concurrent("read").sequential("write").conflict("read", "write").build();
 * List<String> state = new ArrayList<>();
 * try (EarlyScheduler<String> replica = EarlyScheduler.builder(classes).build()) {
 *     replica.submit("write", () -> state.add("first"));
 *     int size = replica.submit("read", state::size).join(); // 1
 * }
 * }</pre>
 *
 * <p>Updates that commute, such as weak updates of a counter, can be a concurrent class. The objects named in {@link
 * Builder#merging(Mergeable...)} are merged and pulled between requests that conflict, so both the weak and the strong
 * reads of a request see all earlier requests that it conflicts with.
 *
 * <p>A request that throws fails its own future, and the log goes on. Cancelling a future does not skip its request.
 * Requests, and actions that their futures run on a worker, must not call this scheduler.
 *
 * <p>A {@link VirtualMachineError}, such as running out of memory or stack, would not strike the other replicas at the
 * same point. So once a request or a merge has thrown one, or an exception caused by one, every request that has not
 * started fails with that error, as do all that are submitted later. Close the scheduler, and restore the replica.
 *
 * @param <C> the type that names a class of requests
 */
public final class EarlyScheduler<C> implements AutoCloseable {
    private final RequestClasses<C> classes;
    private final Map<C, Assignment> mapping;
    private final WorkerPool pool;
    private final WorkerThreads workerThreads;

    /** Guarded by the submission lock. */
    private final Dispatcher dispatcher;

    private EarlyScheduler(Builder<C> builder) {
        this.classes = builder.classes;
        this.mapping = Collections.unmodifiableMap(
                builder.mapping != null ? builder.mapping : MappingPlanner.plan(classes, builder.workers));
        List<Assignment> assignments = MappingRules.check(classes, mapping, builder.workers);
        WorkerPool workerPool = new WorkerPool(builder.workers, builder.capacity, builder.waiting, builder.merging);
        this.pool = workerPool;
        this.dispatcher = new Dispatcher(pool, classes, assignments);
        this.workerThreads =
                new WorkerThreads(builder.workers, builder.threadFactory, number -> workerPool.workers[number].run());
        // Merges the updates that made the initial state. Otherwise it would be a matter of timing which request first
        // sees them.
        pool.merging.mergeAll();
        workerThreads.start(pool::close);
    }

    /** Returns a builder with the default settings. */
    public static <C> Builder<C> builder(RequestClasses<C> classes) {
        return new Builder<>(requireNonNull(classes, "classes"));
    }

    /**
     * Appends a request to the log, in constant time. It waits while a queue that the request goes to is full.
     *
     * @throws IllegalArgumentException if {@code requestClass} is unknown
     * @throws RejectedExecutionException if this is closed, or the thread is interrupted while it waits. The request is
     *     then not in the log
     */
    public <T> CompletableFuture<T> submit(C requestClass, Callable<T> request) {
        int index = classes.indexOf(requestClass);
        requireNonNull(request, "request");
        return dispatch(() -> dispatcher.dispatch(index, request));
    }

    /**
     * Waits until every request submitted so far has its reply, and the named objects are merged. Until the next
     * submission, the state is that of the log up to here. An interrupt during that wait is kept for later.
     *
     * @throws RejectedExecutionException as {@link #submit} does
     * @throws java.util.concurrent.CompletionException if a {@link VirtualMachineError}, its cause, has stopped the log
     */
    public void quiesce() {
        quiesce(() -> true).join();
    }

    /**
     * Appends a request that conflicts with all others, such as one that takes a snapshot while the log goes on.
     *
     * @throws RejectedExecutionException as {@link #submit} does
     */
    public <T> CompletableFuture<T> quiesce(Callable<T> action) {
        requireNonNull(action, "action");
        return dispatch(() -> dispatcher.dispatchToEveryone(action));
    }

    /** Returns the mapping of classes to workers that is in use. */
    public Map<C, Assignment> mapping() {
        return mapping;
    }

    /** Refuses further requests, and waits until the others have run and are merged. An interrupt is kept for later. */
    @Override
    public void close() {
        checkCallerIsNoWorker();
        pool.submitting.lock();
        try {
            pool.close();
        } finally {
            pool.submitting.unlock();
        }
        workerThreads.joinUninterruptibly(() -> {});
    }

    @Override
    public String toString() {
        return "EarlyScheduler[workers=" + pool.workers.length + ", " + pool.waiting + "]";
    }

    private interface Dispatch<T> {
        CompletableFuture<T> run() throws InterruptedException;
    }

    private <T> CompletableFuture<T> dispatch(Dispatch<T> dispatch) {
        checkCallerIsNoWorker();
        try {
            pool.submitting.lockInterruptibly();
            try {
                if (pool.isClosed()) {
                    throw new RejectedExecutionException("the scheduler is closed");
                }
                return dispatch.run();
            } finally {
                pool.submitting.unlock();
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new RejectedExecutionException("interrupted while waiting for room", interrupt);
        }
    }

    private void checkCallerIsNoWorker() {
        if (workerThreads.includesCaller()) {
            throw new IllegalStateException("a worker cannot call its own scheduler, which could wait for it");
        }
    }

    /**
     * The settings of an {@link EarlyScheduler}. Each number must be positive.
     *
     * @param <C> the type that names a class of requests
     */
    public static final class Builder<C> {
        private static final int DEFAULT_CAPACITY = 1024;
        private static final int MAX_CAPACITY = 1 << 24;

        private final RequestClasses<C> classes;
        private final List<Mergeable<?>> merging = new ArrayList<>();
        private int workers = Runtime.getRuntime().availableProcessors();
        private int capacity = DEFAULT_CAPACITY;
        private Waiting waiting = Waiting.STEALING;
        private ThreadFactory threadFactory = WorkerThreads.named("mdt-ordered");
        private @Nullable Map<C, Assignment> mapping;

        private Builder(RequestClasses<C> classes) {
            this.classes = classes;
        }

        /** Sets the number of threads. The default is one for each processor. */
        public Builder<C> workers(int workers) {
            this.workers = requirePositive(workers, "workers");
            return this;
        }

        /**
         * Adds objects that the scheduler is to merge: when it is built, and between requests that conflict. Requests
         * must update them through their threads' own views. A merge that throws is logged, and replicas may differ
         * from then on.
         *
         * @throws IllegalArgumentException if one has shared views
         */
        public Builder<C> merging(Mergeable<?>... objects) {
            merging.addAll(Merging.checked(objects));
            return this;
        }

        /** Sets how many requests may wait in each worker's queue, up to 2<sup>24</sup>. The default is 1,024. */
        public Builder<C> capacity(int capacity) {
            if (capacity > MAX_CAPACITY) {
                throw new IllegalArgumentException("capacity must be at most " + MAX_CAPACITY + ": " + capacity);
            }
            this.capacity = requirePositive(capacity, "capacity");
            return this;
        }

        /** Sets how workers wait. The default is {@link Waiting#STEALING}. */
        public Builder<C> waiting(Waiting waiting) {
            this.waiting = requireNonNull(waiting, "waiting");
            return this;
        }

        /** Sets what makes the threads. The default ones keep the JVM alive until the scheduler is closed. */
        public Builder<C> threadFactory(ThreadFactory threadFactory) {
            this.threadFactory = requireNonNull(threadFactory, "threadFactory");
            return this;
        }

        /**
         * Sets the mapping of classes to workers, in place of the one derived from the conflicts and weights. It must
         * obey five rules:
         *
         * <ol>
         *   <li>Every class has a worker.
         *   <li>A class that conflicts with itself is sequential.
         *   <li>Of two classes that conflict, one is sequential, or both have the same workers and alternate in phases.
         *   <li>A sequential class has all the workers of each concurrent class that it conflicts with.
         *   <li>Two sequential classes that conflict have a worker in common.
         * </ol>
         */
        public Builder<C> mapping(Map<C, Assignment> mapping) {
            Map<C, Assignment> copy = new LinkedHashMap<>(requireNonNull(mapping, "mapping"));
            copy.forEach((requestClass, assignment) -> {
                requireNonNull(requestClass, "mapping must not contain null");
                requireNonNull(assignment, "mapping must not contain null");
            });
            this.mapping = copy;
            return this;
        }

        /**
         * Starts the workers.
         *
         * @throws IllegalArgumentException if the {@link #mapping()} breaks a rule, which the message names
         */
        public EarlyScheduler<C> build() {
            return new EarlyScheduler<>(this);
        }
    }
}
