package io.mdt.jmh.keyed;

import com.google.common.util.concurrent.MoreExecutors;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** Starts and stops a contender's workers. MDT has the executor's default balancing. */
@Threads(1)
public abstract class AbstractKeyedBenchmark extends AbstractBenchmark {
    static final String SIMPLE = "map of queues on a pool";
    static final String GUAVA = "Guava sequential executors";
    static final String BUCKETS = "executor per hash bucket";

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
            case SIMPLE -> mapOfQueues();
            case GUAVA -> sequentialExecutors();
            case BUCKETS -> hashBuckets();
            default -> throw unknown(contender);
        };
    }

    /** Returns keys whose hash codes pick the first worker, in our executor and among the buckets alike. */
    final List<Integer> keysOfFirstWorker(int count) {
        try (KeyedExecutor probe = KeyedExecutor.builder()
                .workers(workers)
                .balancing(Balancing.PINNED)
                .build()) {
            Thread first = probe.call(0, Thread::currentThread).join();
            List<CompletableFuture<Thread>> homes = IntStream.range(0, 2 * workers * count + 64)
                    .mapToObj(index -> probe.call(index * workers, Thread::currentThread))
                    .toList();
            return IntStream.range(0, homes.size())
                    .filter(index -> homes.get(index).join().equals(first))
                    .mapToObj(index -> index * workers)
                    .limit(count)
                    .toList();
        }
    }

    private Dispatcher keyed(KeyedExecutor.Builder builder) {
        KeyedExecutor pool = builder.build();
        pools.add(pool);
        return (key, options) -> task -> pool.execute(key, options, task);
    }

    private Dispatcher mapOfQueues() {
        SimpleKeyedExecutor executor = new SimpleKeyedExecutor(newPool());
        return (key, options) -> task -> executor.execute(key, task);
    }

    /** A key's executor is never removed, which is faster and would leak in a server. */
    private Dispatcher sequentialExecutors() {
        Executor pool = newPool();
        Map<Integer, Executor> executors = new ConcurrentHashMap<>();
        Function<Integer, Executor> create = absent -> MoreExecutors.newSequentialExecutor(pool);
        return (key, options) -> task -> executors.computeIfAbsent(key, create).execute(task);
    }

    private Executor newPool() {
        ForkJoinPool pool = new ForkJoinPool(workers);
        pools.add(pool);
        return pool;
    }

    private Dispatcher hashBuckets() {
        List<ExecutorService> buckets = Stream.generate(Executors::newSingleThreadExecutor)
                .limit(workers)
                .toList();
        pools.addAll(buckets);
        return (key, options) ->
                task -> buckets.get(Math.floorMod(key.hashCode(), workers)).execute(task);
    }
}
