package io.mdt.jmh.keyed;

import io.mdt.jmh.common.Zipf;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Param;

/** Each task does some work, and increments the count of one of 1,000 keys that is drawn at random. */
public abstract class AbstractRandomKeysBenchmark extends AbstractKeyedBenchmark {
    private static final int KEYS = 1000;

    @Param({MDT, SIMPLE, GUAVA, BUCKETS})
    public String contender;

    /** If 1, the keys' frequencies are Zipf's. If 0, they are uniform. */
    @Param("0")
    public int zipf;

    private final Round round = new Round();
    private final KeyCounts counts = new KeyCounts(KEYS);

    private int tasks;

    final void prepareRound(int tasks, Runnable work) {
        this.tasks = tasks;
        Dispatcher dispatcher = startWorkers(contender);
        Executor[] executors =
                IntStream.range(0, KEYS).mapToObj(dispatcher::executorOf).toArray(Executor[]::new);
        int[] keys = drawKeys();
        int[] tasksLeft = new int[KEYS];
        Arrays.stream(keys).forEach(key -> tasksLeft[key]++);
        for (int key : keys) {
            Runnable task = () -> {
                work.run();
                counts.increment(key);
            };
            tasksLeft[key]--;
            round.add(executors[key], tasksLeft[key] > 0 ? task : round.withEnding(task));
        }
    }

    final void runAndCheckRound() throws InterruptedException {
        round.run();
        checkTotal("tasks", tasks, counts.sumThenReset());
    }

    private int[] drawKeys() {
        RandomGenerator random = new SplittableRandom(0);
        Zipf ranks = new Zipf(KEYS);
        return IntStream.generate(() -> zipf == 0 ? random.nextInt(KEYS) : ranks.sample(random))
                .limit(tasks)
                .toArray();
    }
}
