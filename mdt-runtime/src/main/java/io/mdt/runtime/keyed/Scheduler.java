package io.mdt.runtime.keyed;

import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.Crew;
import io.mdt.runtime.internal.Host;
import io.mdt.runtime.internal.Hosts;
import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The workers and their lanes: it routes submissions, wakes whoever is needed, and shuts down. */
final class Scheduler implements Host {

    final Balancing balancing;
    final Admission admission;
    final Costs costs = new Costs();
    final Crew crew;

    private final Lane[] lanes;
    /** The lanes' inboxes, so that a submitter reads no cache line that a worker writes for each batch. */
    private final Inbox[] inboxes;

    private final Worker[] workers;
    private final Consumer<Throwable> onFailure;
    private final BooleanSupplier callerIsWorker;
    private final Merging merging;
    private final @Nullable ThreadFactory usersThreadFactory;

    /** A worker counts itself before it looks for work one last time, and a submitter pushes before it reads these. */
    private final AtomicInteger sleepers = new AtomicInteger();

    private final AtomicInteger watchers = new AtomicInteger();

    private volatile boolean stopping;
    private volatile boolean finished;

    Scheduler(KeyedExecutor.Builder settings) {
        this.balancing = settings.balancing;
        this.admission = new Admission(settings.capacity, settings.whenFull);
        this.onFailure = settings.onFailure;
        this.lanes = balancing == Balancing.SHARED_QUEUE
                ? new Lane[] {new Lane(Lane.NO_OWNER, costs, settings.batchSize, System::nanoTime)}
                : IntStream.range(0, settings.workers)
                        .mapToObj(owner -> new Lane(owner, costs, settings.batchSize, System::nanoTime))
                        .toArray(Lane[]::new);
        this.inboxes = Arrays.stream(lanes).map(lane -> lane.inbox).toArray(Inbox[]::new);
        this.usersThreadFactory = settings.hasUsersThreadFactory ? settings.threadFactory : null;
        this.merging = new Merging(settings.merging, this::report);
        this.workers = IntStream.range(0, settings.workers)
                .mapToObj(index -> new Worker(this, lanes[index % lanes.length], new ViewKeeper(index, merging)))
                .toArray(Worker[]::new);
        Start start = new Start(settings.pinning);
        this.crew = new Crew(workers.length, settings.threadFactory, start::work);
        this.callerIsWorker = crew::includesCaller;
        crew.start(() -> {
            start.pinned.forceTermination();
            shutDown();
        });
    }

    void submit(@Nullable Object key, TaskOptions options, Runnable body) {
        submit(key, options, body, callerIsWorker);
    }

    @Override
    public void submitWithoutWaiting(@Nullable Object key, Host.DroppableTask task) {
        submit(key, TaskOptions.DEFAULT, task, () -> true);
    }

    @Override
    public void mergeAllAndPull() {
        merging.mergeAll();
        merging.pull();
    }

    @Override
    public ThreadFactory threadFactoryOr(ThreadFactory fallback) {
        return usersThreadFactory == null ? fallback : usersThreadFactory;
    }

    private void submit(@Nullable Object key, TaskOptions options, Runnable body, BooleanSupplier mustNotWait) {
        int hash = key == null ? ThreadLocalRandom.current().nextInt() : key.hashCode();
        // The keys of a lane differ in the rest of the hash code. Keys that count up stay neighbours in its table.
        int rest = Math.floorDiv(hash, inboxes.length);
        int home = hash - rest * inboxes.length;
        Task task = new Task(key, rest ^ (rest >>> 16), options, body);
        admission.acquire(mustNotWait);
        Inbox inbox = inboxes[home];
        if (!inbox.offer(task)) {
            admission.release();
            throw Admission.shutDown();
        }
        if (options.priority == Priority.HIGH) {
            lanes[home].lookout.askForAttention();
        } else if (inbox.ownerThread == Thread.currentThread()) {
            lanes[home].lookout.noteOwnTask();
        }
        if (hasIdleWorker()) {
            wakeFor(home, task.next == null);
        }
    }

    /** Follows the arrival of work in a lane. Only the first of the tasks in an inbox need see to a watcher. */
    void wakeFor(int lane, boolean needsWatcher) {
        if (balancing == Balancing.SHARED_QUEUE) {
            wakeAny();
        } else if (!workers[lane].sleeper.wake() && needsWatcher && balancing.steals()) {
            recruitWatcher();
        }
    }

    /** Makes sure that an idle worker, if there is one, will look at the other lanes. */
    void recruitWatcher() {
        if (hasIdleWorker() && watchers.get() == 0) {
            wakeAny();
        }
    }

    private void wakeAny() {
        for (Worker worker : workers) {
            if (worker.sleeper.wake()) {
                return;
            }
        }
    }

    boolean hasIdleWorker() {
        return sleepers.get() > 0;
    }

    void startSleep(boolean watching) {
        sleepers.incrementAndGet();
        watchers.addAndGet(watching ? 1 : 0);
    }

    void endSleep(boolean watching) {
        watchers.addAndGet(watching ? -1 : 0);
        sleepers.decrementAndGet();
    }

    int workerCount() {
        return workers.length;
    }

    Worker ownerOf(Lane lane) {
        return workers[lane.owner];
    }

    void shutDown() {
        close(null);
    }

    List<Runnable> shutDownNow() {
        List<Runnable> unstarted = new ArrayList<>();
        stopping = true;
        close(unstarted);
        crew.interrupt();
        for (Runnable body : unstarted) {
            if (body instanceof Host.DroppableTask task) {
                task.dropped();
            }
        }
        return unstarted;
    }

    private void close(@Nullable List<Runnable> unstarted) {
        admission.close();
        for (Lane lane : lanes) {
            lane.close(unstarted);
        }
        wakeAll();
    }

    boolean isStopping() {
        return stopping;
    }

    /** No worker ends before all tasks have, so that keys can still move to it. The first to notice wakes the rest. */
    boolean isFinished() {
        if (!finished && admission.isClosed() && Arrays.stream(lanes).allMatch(Lane::isFinished)) {
            finished = true;
            wakeAll();
        }
        return finished;
    }

    private void wakeAll() {
        for (Worker worker : workers) {
            worker.sleeper.wake();
        }
    }

    /** Hands a failure to the user's handler, and never throws. */
    void report(Throwable failure) {
        try {
            onFailure.accept(failure);
        } catch (Throwable handlerFailure) {
            Failures.log("A task failed.", failure);
            Failures.log("The executor's failure handler threw.", handlerFailure);
        }
    }

    KeyedExecutor.Stats stats() {
        long completed = 0;
        long steals = 0;
        long[] waiting = new long[lanes.length];
        for (int index = 0; index < workers.length; index++) {
            completed += workers[index].runner.completed();
            steals += workers[index].runner.steals();
            waiting[index % lanes.length] += workers[index].runner.leftInBatch();
        }
        List<Long> lengths = IntStream.range(0, lanes.length)
                .mapToObj(index -> waiting[index] + lanes[index].waitingTasks())
                .toList();
        return new KeyedExecutor.Stats(completed, steals, lengths);
    }

    /** Brings the workers up. With a pinning hook, each waits for all to be pinned, to learn who its neighbours are. */
    private final class Start {
        final Phaser pinned = new Phaser(workers.length);

        private final @Nullable IntUnaryOperator pinning;
        /** Each worker writes its own before it arrives at the phaser. */
        private final int[] cpus = new int[workers.length];

        Start(@Nullable IntUnaryOperator pinning) {
            this.pinning = pinning;
            Arrays.fill(cpus, CacheTopology.UNPINNED);
        }

        void work(int index) {
            if (pinning != null) {
                try {
                    cpus[index] = pinning.applyAsInt(index);
                } catch (Throwable failure) {
                    report(failure);
                }
                pinned.arriveAndAwaitAdvance();
            }
            List<Worker> others = CacheTopology.SYSTEM.othersByDistance(index, cpus).stream()
                    .map(other -> workers[other])
                    .toList();
            Hosts.workFor(Scheduler.this, () -> workers[index].run(others));
        }
    }
}
