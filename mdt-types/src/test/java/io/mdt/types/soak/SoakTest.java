package io.mdt.types.soak;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.mdt.core.MergePolicy;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Runs rounds over all types at once for {@code -Dsoak.seconds}. Giving the printed seed back as {@code -Dsoak.seed}
 * repeats the rounds, and a failure names the seed that makes its round the first.
 */
class SoakTest {
    /** Not a speed limit: it turns a deadlock into a failure. */
    private static final Duration HUNG = Duration.ofMinutes(5);

    private static final List<Function<MergePolicy, Load>> TYPES = List.of(
            PCounterWorkload::new,
            PNCounterWorkload::new,
            BoundedCounterWorkload::new,
            BagWorkload::new,
            SetWorkload::new,
            QueueWorkload::new,
            BoundedQueueWorkload::new,
            VoteWorkload::new,
            CounterMapWorkload::new,
            ValueWorkload::replayed,
            ValueWorkload::threeWay,
            AccumulatorWorkload::new,
            StatsWorkload::new,
            DequeWorkload::new,
            policy -> new AdderLoad(),
            shared(PCounterWorkload::new),
            shared(PNCounterWorkload::new),
            shared(BoundedCounterWorkload::new),
            shared(BagWorkload::new),
            shared(VoteWorkload::new),
            shared(CounterMapWorkload::new),
            shared(AccumulatorWorkload::new),
            shared(StatsWorkload::new));

    private static Function<MergePolicy, Load> shared(Function<MergePolicy, Load> type) {
        return policy -> type.apply(policy.withSharedViews());
    }

    @Test
    @Timeout(value = 365, unit = DAYS) // Each round has a limit of its own.
    void everyAcceptedUpdateIsThereExactlyOnce() {
        long seed = Long.getLong("soak.seed", new SplittableRandom().nextLong());
        Duration duration = Duration.ofSeconds(Long.getLong("soak.seconds", 2));
        System.out.printf("Soaking for %d s with -Dsoak.seed=%d%n", duration.toSeconds(), seed);

        long start = System.nanoTime();
        long rounds = 0;
        do {
            runRound(seed + rounds);
            rounds++;
        } while (System.nanoTime() - start < duration.toNanos());

        System.out.printf("Audited %,d updates in %,d rounds%n", rounds * Round.UPDATES, rounds);
    }

    private static void runRound(long seed) {
        try {
            assertTimeoutPreemptively(HUNG, new Round(seed, TYPES)::run);
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("the round of -Dsoak.seed=" + seed + " failed", failure);
        }
    }
}
