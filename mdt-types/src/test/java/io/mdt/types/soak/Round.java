package io.mdt.types.soak;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fixed number of updates to new objects, and then an audit. Nothing outlives a round, so memory stays bounded.
 *
 * <p>The updates run in a few lanes. A lane is a succession of threads, each of which works a shift of random length
 * and dies without merging. Meanwhile the calling thread merges all views and makes exact reads.
 */
final class Round {
    private static final int UPDATES_PER_LANE = 20_000;
    private static final int LONGEST_SHIFT = 4_000;
    static final int UPDATES = Race.THREADS * UPDATES_PER_LANE;

    private final SplittableRandom random;
    private final List<Load> workloads = new ArrayList<>();

    /** The seed fixes the policies and each thread's operations. Their interleaving is up to the scheduler. */
    Round(long seed, List<Function<MergePolicy, Load>> types) {
        this.random = new SplittableRandom(seed);
        types.forEach(type -> workloads.add(type.apply(randomPolicy())));
    }

    void run() {
        List<SplittableRandom> lanes =
                Stream.generate(random::split).limit(Race.THREADS).toList();
        Race.against(() -> pick(random).interfere(random), lane -> runLane(lane * UPDATES_PER_LANE, lanes.get(lane)));
        workloads.forEach(Load::audit);
    }

    private MergePolicy randomPolicy() {
        int updates = 1 << random.nextInt(11);
        Duration staleness = Duration.ofNanos(random.nextLong(100_000, 5_000_000));
        return switch (random.nextInt(4)) {
            case 0 -> MergePolicy.manual();
            case 1 -> MergePolicy.every(updates);
            case 2 -> MergePolicy.within(staleness);
            default -> MergePolicy.every(updates).orWithin(staleness);
        };
    }

    private void runLane(int firstNumber, RandomGenerator laneRandom) {
        int end = firstNumber + UPDATES_PER_LANE;
        int next = firstNumber;
        while (next < end) {
            IntStream shift = IntStream.range(next, end);
            int length = laneRandom.nextInt(1, LONGEST_SHIFT);
            Worker.runAndDie(
                    () -> shift.limit(length).forEach(number -> pick(laneRandom).step(number, laneRandom)));
            next += length;
        }
    }

    private Load pick(RandomGenerator chooser) {
        return workloads.get(chooser.nextInt(workloads.size()));
    }
}
