package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class CostsTest {
    private final Costs costs = new Costs();
    private final Task task = new Task("key", 0, TaskOptions.DEFAULT, () -> {});

    @Test
    void taskIsWorthMovingUntilItIsTimedAsTiny() {
        assertThat(costs.isKnown(task.kind)).isFalse();
        assertThat(costs.isWorthMoving(costs.weightOf(task))).isTrue();

        sample(1, 50);

        assertThat(costs.isKnown(task.kind)).isTrue();
        assertThat(costs.isWorthMoving(costs.weightOf(task))).isFalse();
    }

    @Test
    void penaltyDividesTheWeight() {
        Runnable body = () -> {};
        costs.sampleTask(Costs.kindOf(body), 6_000 + Costs.FETCH_NANOS);

        assertThat(costs.weightOf(new Task("key", 0, TaskOptions.DEFAULT.withPenalty(3), body)))
                .isEqualTo(2_000);
    }

    @Test
    void callIsOfTheKindOfItsCallable() {
        Callable<String> work = () -> "result";

        assertThat(new Task("key", 0, TaskOptions.DEFAULT, new Call<>(work)).kind)
                .isEqualTo(Costs.kindOf(work));
    }

    @Test
    void coldFirstSampleIsSoonForgotten() {
        sample(1, MILLISECONDS.toNanos(100));
        sample(32, 50);

        assertThat(costs.isWorthMoving(costs.weightOf(task))).isFalse();
    }

    @Test
    void onePauseAtMostDoublesAnEstimate() {
        sample(1, 1000);
        sample(1, Long.MAX_VALUE);

        assertThat(costs.weightOf(task) + Costs.FETCH_NANOS).isBetween(1001, 2000);
    }

    @Test
    void estimateGrowsFromASampleThatTheClockWasTooCoarseFor() {
        sample(1, 0);
        sample(50, 100_000);

        assertThat(costs.weightOf(task)).isBetween(70_000, 100_000);
    }

    @Test
    void longestTasksDoNotOverflowTheEstimate() {
        sample(100, Long.MAX_VALUE);

        assertThat(costs.weightOf(task)).isGreaterThan(Integer.MAX_VALUE / 2);
    }

    @Test
    void costOfAStealRecoversThoughItKeepsAllStealsFromHappening() {
        for (int steal = 0; steal < 50; steal++) {
            costs.sampleSteal(MILLISECONDS.toNanos(10));
        }
        assertThat(costs.isWorthMoving(100_000)).isFalse();

        for (int attempt = 0; attempt < 100; attempt++) {
            costs.foundNothingToMove();
        }

        assertThat(costs.isWorthMoving(3_000)).isTrue();
        assertThat(costs.isWorthMoving(1_000)).isFalse();
    }

    @Test
    void fewSlowStealsInARowLeaveLongTasksWorthMoving() {
        for (int steal = 0; steal < 5; steal++) {
            costs.sampleSteal(MILLISECONDS.toNanos(1));
        }

        assertThat(costs.isWorthMoving(5_000)).isTrue();
    }

    private void sample(int times, long nanos) {
        for (int sample = 0; sample < times; sample++) {
            costs.sampleTask(task.kind, nanos);
        }
    }
}
