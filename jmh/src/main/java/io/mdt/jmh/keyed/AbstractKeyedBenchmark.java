package io.mdt.jmh.keyed;

import com.google.common.util.concurrent.MoreExecutors;
import io.mdt.jmh.common.AbstractBenchmark;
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

/** Starts and stops a contender's workers. MDT has the executor's default balancing. */
@Threads(1)
public abstract class AbstractKeyedBenchmark extends AbstractBenchmark {

    @Param("2")
    public int workers;

    /** The rivals have no such setting. */
    @Param("10")
    public int batchSize;

    private final List<ExecutorService> pools = new ArrayList<>();

    @TearDown
    public void stopWorkers() {
        pools.forEach(ExecutorService::shutdownNow);
    }

    final Dispatcher startWorkers(String contender) {
        KeyedExecutor.Builder builder = KeyedExecutor.builder().workers(workers).batchSize(batchSize);
        return switch (contender) {
            case MDT, "MDT without a penalty" -> keyed(builder);
            case "MDT shared queue" -> keyed(builder.balancing(Balancing.SHARED_QUEUE));
            case "MDT pinned keys" -> keyed(builder.balancing(Balancing.PINNED));
            case "MDT sender-initiated" -> keyed(builder.balancing(Balancing.SENDER_INITIATED));
            case "MDT hybrid" -> keyed(builder.balancing(Balancing.HYBRID));
            case "Guava sequential executors" -> sequentialExecutors();
            case "executor per hash bucket" -> hashBuckets();
            default -> throw unknown(contender);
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
