package io.mdt.jmh.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.types.counter.PNCounter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Every task has a key of its own, and all keys hash to the first worker. Of the tasks, 98 % take about 100 cycles,
 * which is less than a steal, and 2 % take 10,000 to 50,000. The two kinds are different classes.
 *
 * <p>Each task is the last of its key, and an ending for each would cost as much as a short task. So workers count
 * their work in local views. The task that is submitted last wakes JMH's thread, which naps until the sum is complete.
 */
public class UnbalancedBenchmark extends AbstractKeyedBenchmark {
    private static final int TASKS = 50_000;
    private static final int TASKS_PER_LONG_TASK = 50;
    private static final int SHORT_CYCLES = 100;
    private static final int FEWEST_LONG_CYCLES = 10_000;
    private static final int MOST_LONG_CYCLES = 50_000;
    /** One of JMH's tokens is a multiplication and about three simple operations, each of which waits for the last. */
    private static final int CYCLES_PER_TOKEN = 6;

    private static final long NAP_NANOS = MICROSECONDS.toNanos(20);

    @Param({MDT, "MDT shared queue", "MDT pinned keys", "MDT sender-initiated", "MDT hybrid", SIMPLE, GUAVA, BUCKETS})
    public String contender;

    @Param("" + TASKS)
    public int size;

    private final Round round = new Round();
    private final PNCounter spentCycles = PNCounter.create();
    private long cyclesPerRound;

    @Setup
    public void setUp() {
        Dispatcher dispatcher = startWorkers(contender);
        List<Integer> keys = keysOfFirstWorker(size);
        RandomGenerator random = new SplittableRandom(0);
        for (int index = 0; index < size; index++) {
            boolean isLong = index % TASKS_PER_LONG_TASK == 0;
            int cycles = isLong ? random.nextInt(FEWEST_LONG_CYCLES, MOST_LONG_CYCLES + 1) : SHORT_CYCLES;
            Runnable task = isLong ? () -> spend(cycles) : () -> spend(SHORT_CYCLES);
            round.add(dispatcher.executorOf(keys.get(index)), index < size - 1 ? task : round.withEnding(task));
            cyclesPerRound += cycles;
        }
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        round.run();
        while (spentCycles.sum() < cyclesPerRound) {
            LockSupport.parkNanos(NAP_NANOS);
            if (Thread.interrupted()) {
                throw new InterruptedException("tasks are missing");
            }
        }
        checkTotal("cycles", cyclesPerRound, spentCycles.sumThenReset());
    }

    private void spend(int cycles) {
        Blackhole.consumeCPU(cycles / CYCLES_PER_TOKEN);
        spentCycles.weakAdd(cycles);
    }
}
