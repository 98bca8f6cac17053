package io.mdt.jmh.workload.keyed;

import com.google.common.util.concurrent.MoreExecutors;
import io.mdt.jmh.workload.AbstractBenchmark;
import io.mdt.jmh.workload.Contender;
import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** Starts and stops a contender's workers. {@link Contender#MDT} has the executor's default balancing. */
@Threads(1)
public abstract class AbstractKeyedBenchmark extends AbstractBenchmark {
    private static final int WORKERS = 2;
    private static final int BATCH_SIZE = 10;

    @Param("" + WORKERS)
    public int workers = WORKERS;

    /** The rivals have no such setting. */
    @Param("" + BATCH_SIZE)
    public int batchSize = BATCH_SIZE;

    private final List<ExecutorService> pools = new ArrayList<>();

    /** Submits a round of tasks, waits for them, and checks their total. */
    public abstract void runRound() throws InterruptedException;

    @TearDown
    public void stopWorkers() {
        pools.forEach(ExecutorService::shutdownNow);
    }

    final Dispatcher startWorkers(Contender contender) {
        KeyedExecutor.Builder builder = KeyedExecutor.builder().workers(workers).batchSize(batchSize);
        return switch (contender) {
            case MDT, MDT_NO_PENALTY -> keyed(builder);
            case MDT_SHARED_QUEUE -> keyed(builder.balancing(Balancing.SHARED_QUEUE));
            case MDT_PINNED -> keyed(builder.balancing(Balancing.PINNED));
            case MDT_SENDER_INITIATED -> keyed(builder.balancing(Balancing.SENDER_INITIATED));
            case MDT_HYBRID -> keyed(builder.balancing(Balancing.HYBRID));
            case SEQUENTIAL_EXECUTORS -> sequentialExecutors();
            case HASH_BUCKETS -> hashBuckets();
            default -> throw contender.unsupported();
        };
    }

    /** Returns one of the keys whose hash codes pick the first worker, in our executor and among the buckets alike. */
    final Integer keyOfFirstWorker(int index) {
        return index * workers;
    }

    private Dispatcher keyed(KeyedExecutor.Builder builder) {
        KeyedExecutor pool = builder.build();
        pools.add(pool);
        return (key, options) -> task -> pool.execute(key, options, task);
    }

    private Dispatcher sequentialExecutors() {
        ForkJoinPool pool = new ForkJoinPool(workers);
        pools.add(pool);
        Map<Integer, Executor> executors = new HashMap<>();
        return (key, options) -> executors.computeIfAbsent(key, absent -> MoreExecutors.newSequentialExecutor(pool));
    }

    private Dispatcher hashBuckets() {
        List<ExecutorService> buckets = Stream.generate(Executors::newSingleThreadExecutor)
                .limit(workers)
                .toList();
        pools.addAll(buckets);
        return (key, options) -> buckets.get(Math.floorMod(key.hashCode(), workers));
    }
}
