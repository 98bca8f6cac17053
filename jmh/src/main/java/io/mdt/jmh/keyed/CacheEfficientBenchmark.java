package io.mdt.jmh.keyed;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * A hundred merge sorts of five tasks each, whose keys all hash to the first worker. One task creates the array. Two
 * with keys of their own sort a half each, and then submit a join under the first key. The second join merges.
 *
 * <p>No worker is pinned, so this measures forking and joining through keys, and not the choice of the nearest victim.
 */
public class CacheEfficientBenchmark extends AbstractKeyedBenchmark {
    private static final int TASKS = 500;
    private static final int TASKS_PER_SORT = 5;
    private static final int KEYS_PER_SORT = 3;
    private static final int LENGTH = 2048;
    private static final int HALF = LENGTH / 2;

    @Param({MDT, SIMPLE, GUAVA, BUCKETS})
    public String contender;

    @Param("" + TASKS)
    public int size;

    private final Round round = new Round();
    /** Each sort writes its own before its ending. */
    private long[] checksums;

    private long expectedTotal;

    @Setup
    public void setUp() {
        Dispatcher dispatcher = startWorkers(contender);
        List<Integer> keys = keysOfFirstWorker(size);
        checksums = new long[size / TASKS_PER_SORT];
        for (int index = 0; index < checksums.length; index++) {
            int[] input = new SplittableRandom(index).ints(LENGTH).toArray();
            Sort sort = new Sort(index, input, dispatcher, keys);
            round.add(sort.parent, sort::fork);
            expectedTotal += checksumOf(Arrays.stream(input).sorted().toArray());
        }
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        Arrays.fill(checksums, 0);
        round.run();
        checkTotal("checksums", expectedTotal, Arrays.stream(checksums).sum());
    }

    private static int[] mergeHalves(int[] array) {
        int[] merged = new int[LENGTH];
        int lower = 0;
        int upper = HALF;
        for (int index = 0; index < LENGTH; index++) {
            boolean takesLower = upper == LENGTH || (lower < HALF && array[lower] <= array[upper]);
            merged[index] = takesLower ? array[lower++] : array[upper++];
        }
        return merged;
    }

    /** Returns a sum that depends on the order. */
    private static long checksumOf(int[] array) {
        long checksum = 0;
        for (int index = 0; index < array.length; index++) {
            checksum += (index + 1L) * array[index];
        }
        return checksum;
    }

    private final class Sort {
        private final int index;
        private final int[] input;
        private final Executor parent;
        private final Executor lowerHalf;
        private final Executor upperHalf;
        private final Runnable ending = round.newEnding();

        /** Only tasks of the parent's key touch it. */
        private int sortedHalves;

        Sort(int index, int[] input, Dispatcher dispatcher, List<Integer> keys) {
            this.index = index;
            this.input = input;
            this.parent = dispatcher.executorOf(keys.get(KEYS_PER_SORT * index));
            this.lowerHalf = dispatcher.executorOf(keys.get(KEYS_PER_SORT * index + 1));
            this.upperHalf = dispatcher.executorOf(keys.get(KEYS_PER_SORT * index + 2));
        }

        void fork() {
            int[] array = input.clone();
            sortedHalves = 0;
            lowerHalf.execute(() -> sortHalf(array, 0));
            upperHalf.execute(() -> sortHalf(array, HALF));
        }

        private void sortHalf(int[] array, int from) {
            Arrays.sort(array, from, from + HALF);
            parent.execute(() -> join(array));
        }

        private void join(int[] array) {
            sortedHalves++;
            if (sortedHalves == 2) {
                checksums[index] = checksumOf(mergeHalves(array));
                ending.run();
            }
        }
    }
}
