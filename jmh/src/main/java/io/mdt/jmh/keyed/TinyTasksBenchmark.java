package io.mdt.jmh.keyed;

import io.mdt.jmh.common.Zipf;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Each task increments the count of one of 1,000 keys, drawn at random. So the score is the cost of scheduling. */
public class TinyTasksBenchmark extends AbstractKeyedBenchmark {
    private static final int TASKS = 100_000;
    private static final int KEYS = 1000;

    @Param({MDT, "Guava sequential executors", "executor per hash bucket"})
    public String contender;

    /** If 1, the keys' frequencies are Zipf's. If 0, they are uniform. */
    @Param({"0", "1"})
    public int zipf;

    @Param("" + TASKS)
    public int size;

    private final Round round = new Round();
    private final KeyCounts counts = new KeyCounts(KEYS);

    @Setup
    public void setUp() {
        Dispatcher dispatcher = startWorkers(contender);
        Executor[] executors =
                IntStream.range(0, KEYS).mapToObj(dispatcher::executorOf).toArray(Executor[]::new);
        int[] keys = drawKeys();
        int[] tasksLeft = new int[KEYS];
        Arrays.stream(keys).forEach(key -> tasksLeft[key]++);
        for (int key : keys) {
            Runnable task = () -> counts.increment(key);
            tasksLeft[key]--;
            round.add(executors[key], tasksLeft[key] > 0 ? task : round.withEnding(task));
        }
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        round.run();
        checkTotal("tasks", size, counts.sumThenReset());
    }

    private int[] drawKeys() {
        RandomGenerator random = new SplittableRandom(0);
        Zipf ranks = new Zipf(KEYS);
        return IntStream.generate(() -> zipf == 0 ? random.nextInt(KEYS) : ranks.sample(random))
                .limit(size)
                .toArray();
    }
}
