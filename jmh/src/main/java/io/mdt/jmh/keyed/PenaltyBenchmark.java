package io.mdt.jmh.keyed;

import io.mdt.runtime.keyed.TaskOptions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Chains of tasks, whose keys all hash to the first worker. A chain's first task creates an array of 72 KB. Nine steps
 * follow under the same key, each of which works on a slice of the array and submits the next. A thief should take
 * chains that have not started, so the steps have a penalty, except with "MDT without a penalty".
 */
public class PenaltyBenchmark extends AbstractKeyedBenchmark {
    private static final int TASKS = 2000;
    private static final int STEPS = 9;
    private static final int TASKS_PER_CHAIN = 1 + STEPS;
    /** A step takes microseconds, so that without its penalty it would be worth a steal. */
    private static final int SLICE_LENGTH = 2048;

    private static final int MULTIPLIER = 1_664_525;
    private static final TaskOptions NEAR_ITS_DATA = TaskOptions.DEFAULT.withPenalty(1000);

    @Param({MDT, "MDT without a penalty", SIMPLE, GUAVA, BUCKETS})
    public String contender;

    @Param("" + TASKS)
    public int size;

    private final Round round = new Round();
    /** Each chain writes its own before its ending. */
    private long[] checksums;

    private long expectedTotal;

    @Setup
    public void setUp() {
        Dispatcher dispatcher = startWorkers(contender);
        List<Integer> keys = keysOfFirstWorker(size);
        TaskOptions stepOptions = contender.equals("MDT without a penalty") ? TaskOptions.DEFAULT : NEAR_ITS_DATA;
        checksums = new long[size / TASKS_PER_CHAIN];
        for (int index = 0; index < checksums.length; index++) {
            Integer key = keys.get(index);
            Chain chain = new Chain(index, dispatcher.executorOf(key, stepOptions), round.newEnding());
            round.add(dispatcher.executorOf(key), chain::start);
            expectedTotal += mix(newArray(index), 0, STEPS * SLICE_LENGTH, 0);
        }
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        Arrays.fill(checksums, 0);
        round.run();
        checkTotal("checksums", expectedTotal, Arrays.stream(checksums).sum());
    }

    private static int[] newArray(int chain) {
        int[] array = new int[STEPS * SLICE_LENGTH];
        Arrays.fill(array, chain + 1);
        return array;
    }

    /** Replaces each element of a range by the checksum up to it, and returns the last. */
    private static int mix(int[] array, int from, int to, int checksumBefore) {
        int checksum = checksumBefore;
        for (int index = from; index < to; index++) {
            checksum = checksum * MULTIPLIER + array[index];
            array[index] = checksum;
        }
        return checksum;
    }

    private final class Chain {
        private final int index;
        private final Executor steps;
        private final Runnable ending;

        Chain(int index, Executor steps, Runnable ending) {
            this.index = index;
            this.steps = steps;
            this.ending = ending;
        }

        void start() {
            submitStep(newArray(index), 0, 0);
        }

        private void submitStep(int[] array, int from, int checksumBefore) {
            steps.execute(() -> step(array, from, checksumBefore));
        }

        private void step(int[] array, int from, int checksumBefore) {
            int to = from + SLICE_LENGTH;
            int checksum = mix(array, from, to, checksumBefore);
            if (to < array.length) {
                submitStep(array, to, checksum);
            } else {
                checksums[index] = checksum;
                ending.run();
            }
        }
    }
}
