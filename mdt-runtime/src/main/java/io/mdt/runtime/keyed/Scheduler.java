package io.mdt.runtime.keyed;

import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.IndexSet;
import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.internal.StageHost;
import io.mdt.runtime.internal.StageHosts;
import io.mdt.runtime.internal.WorkerThreads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The workers and their lanes: it routes submissions, wakes whoever is needed, and shuts down. */
final class Scheduler implements StageHost {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int SHORTEST_RUN_BITS = 3;

    final Balancing balancing;
    final int batchSize;
    final Admission admission;
    final Merging merging;
    final Consumer<Throwable> onFailure;
    final Timings timings;
    final Lane[] lanes;
    final Worker[] workers;
    final WorkerThreads workerThreads;
    volatile boolean stopping;
    /** The lanes in which a key waits. Each lane keeps its own membership, under its lock. */
    final IndexSet lanesWithWork;
    /** A worker adds itself. Whoever else removes it wakes it. */
    final IndexSet idleWorkers;

    private final int runBits;
    private final AtomicInteger unretiredLanes;
    private final @Nullable ThreadFactory usersThreadFactory;

    Scheduler(KeyedExecutor.Builder settings) {
        balancing = settings.balancing;
        batchSize = settings.batchSize;
        admission = new Admission(settings.capacity, settings.whenFull);
        timings = new Timings(settings.workers);
        onFailure = Failures.neverThrowing(settings.onFailure);
        usersThreadFactory = settings.threadFactory;
        merging = new Merging(settings.merging, onFailure);
        lanes = new Lane[balancing == Balancing.SHARED_QUEUE ? 1 : settings.workers];
        Arrays.setAll(lanes, index -> new Lane(index, this));
        lanesWithWork = new IndexSet(lanes.length);
        unretiredLanes = new AtomicInteger(lanes.length);
        runBits = Math.max(SHORTEST_RUN_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(lanes.length - 1));
        workers = new Worker[settings.workers];
        Arrays.setAll(workers, index -> new Worker(index, this));
        idleWorkers = new IndexSet(workers.length);

        // Each worker writes its own CPU, and reads those of the others once all have arrived at the phaser.
        IntUnaryOperator pinning = settings.pinning;
        Phaser pinned = new Phaser(pinning == null ? 0 : workers.length);
        int[] cpus = new int[workers.length];
        workerThreads = new WorkerThreads(workers.length, threadFactoryOr(WorkerThreads.named("mdt-keyed")), index -> {
            if (pinning != null) {
                try {
                    cpus[index] = pinning.applyAsInt(index);
                } catch (Throwable failure) {
                    cpus[index] = CacheTopology.UNPINNED;
                    onFailure.accept(failure);
                }
                pinned.arriveAndAwaitAdvance();
                workers[index].neighbours = CacheTopology.SYSTEM.othersByDistance(index, cpus);
            }
            StageHosts.workFor(this, workers[index]::run);
        });
        workerThreads.start(() -> {
            pinned.forceTermination();
            shutDown();
        });
    }

    @Override
    public void submitWithoutWaiting(@Nullable Object key, StageHost.DroppableTask task) {
        submit(key, TaskOptions.DEFAULT, task);
    }

    void submit(@Nullable Object key, TaskOptions options, Runnable body) {
        Lane home = homeOf(key == null ? ThreadLocalRandom.current().nextInt() : key.hashCode());
        int weight = timings.expectedNanos(Timings.kindOf(body)) / options.penalty;
        admission.enter(/* mayWait= */ !(body instanceof StageHost.DroppableTask), workerThreads);
        try {
            home.add(key, new KeyQueue.Task(body, weight), options.priority);
        } catch (Throwable notAccepted) {
            // After a shutdown this also passes the room on to whoever waits for it.
            admission.leave();
            throw notAccepted;
        }
    }

    /** Consecutive hash codes go round the lanes. Each short run starts at a scrambled lane, so any stride spreads. */
    private Lane homeOf(int hash) {
        long scrambled = (hash >>> runBits) * GOLDEN_RATIO;
        int start = (int) (((scrambled ^ (scrambled >>> 32)) * GOLDEN_RATIO) >>> 34);
        return lanes[(start + (hash & ((1 << runBits) - 1))) % lanes.length];
    }

    /** Follows each key that begins to wait. It wakes one idle worker that may run the key, at home if it can. */
    void wakeFor(Lane lane) {
        if (!wake(lane.index) && (balancing.steals() || balancing == Balancing.SHARED_QUEUE)) {
            for (int idle = idleWorkers.firstFrom(0); idle != IndexSet.NONE && !wake(idle); ) {
                idle = idleWorkers.firstFrom(0);
            }
        }
    }

    boolean wake(int worker) {
        boolean wasIdle = idleWorkers.set(worker, false);
        if (wasIdle) {
            workers[worker].sleeper.wake();
        }
        return wasIdle;
    }

    void shutDown() {
        admission.close();
        for (Lane lane : lanes) {
            lane.settle(null);
        }
    }

    List<Runnable> shutDownNow() {
        shutDown();
        // Room for them all is made first, so that it is not lacking when some have been taken.
        long tasks = stats().queueLengths().stream().reduce(0L, Long::sum);
        List<Runnable> unstarted = new ArrayList<>(Math.toIntExact(tasks));
        stopping = true;
        for (Lane lane : lanes) {
            lane.settle(unstarted);
        }
        workerThreads.interrupt();
        for (Runnable body : unstarted) {
            if (body instanceof StageHost.DroppableTask task) {
                task.dropped();
            }
        }
        return unstarted;
    }

    void noteRetiredLane() {
        if (unretiredLanes.decrementAndGet() == 0) {
            for (int worker = 0; worker < workers.length; worker++) {
                wake(worker);
            }
        }
    }

    /** No worker ends before all lanes have retired, so that keys can still move to it. */
    boolean isFinished() {
        return unretiredLanes.get() == 0;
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

    KeyedExecutor.Stats stats() {
        long ended = 0;
        long steals = 0;
        Long[] unstarted = Arrays.stream(lanes).map(lane -> lane.settle(null)).toArray(Long[]::new);
        for (Worker worker : workers) {
            ended += worker.batch.ended.get();
            steals += worker.steals.get();
            unstarted[worker.lane.index] += stopping ? 0 : worker.batch.unstarted.get();
        }
        return new KeyedExecutor.Stats(ended, steals, List.of(unstarted));
    }
}
