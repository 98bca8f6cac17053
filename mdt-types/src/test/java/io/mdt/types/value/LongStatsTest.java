package io.mdt.types.value;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongStatsTest {
    private final LongStats stats = LongStats.create();

    @Test
    void aNullPolicyIsRefused() {
        assertRefusesNull("policy", () -> LongStats.create(null));
    }

    @Test
    void withoutValuesItEqualsEmptyStatistics() {
        stats.merge();

        assertDescribes(stats.snapshot());
    }

    @Test
    void itDescribesTheValuesOfAllViewsHoweverTheyWereMerged() {
        stats.weakRecord(5);
        stats.merge();
        stats.weakRecord(-2);
        stats.mergeAll();
        stats.weakRecord(3);
        stats.newView().weakRecord(9);
        Worker.runAndDie(() -> stats.weakRecord(4));

        assertDescribes(stats.snapshot(), 5, -2, 3, 9, 4);
    }

    @Test
    void theSumWrapsAndTheExtremesDoNot() {
        stats.weakRecord(Long.MAX_VALUE);
        stats.mergeAll();
        stats.weakRecord(Long.MAX_VALUE);
        assertDescribes(stats.snapshot(), Long.MAX_VALUE, Long.MAX_VALUE);

        stats.weakRecord(Long.MIN_VALUE);
        assertDescribes(stats.snapshot(), Long.MAX_VALUE, Long.MAX_VALUE, Long.MIN_VALUE);
    }

    @Test
    void aSnapshotIsTheCallersOwn() {
        stats.weakRecord(1);
        LongSummaryStatistics snapshot = stats.snapshot();

        snapshot.accept(2);
        stats.weakRecord(3);

        assertDescribes(stats.snapshot(), 1, 3);
        assertDescribes(snapshot, 1, 2);
    }

    @Test
    void aClosedViewRecordsNothing() {
        LongStats.View view = stats.newView();
        view.weakRecord(1);
        view.close();

        assertThatIllegalStateException().isThrownBy(() -> view.weakRecord(2));

        assertDescribes(stats.snapshot(), 1);
    }

    @Test
    void toStringCountsOnlyWhatIsMerged() {
        stats.weakRecord(7);
        stats.merge();
        stats.weakRecord(8);

        assertThat(stats).hasToString("LongStats[mergedCount=1]");
    }

    /** The values are -1, 2, -3, 4 and so on, so every update changes the sum and an extreme. */
    @ParameterizedTest
    @ValueSource(ints = {1000, Integer.MAX_VALUE})
    void theFourFiguresDescribeTheSameValuesUnderRaces(int interval) {
        LongStats raced = LongStats.create(MergePolicy.every(interval));
        raced.weakRecord(-1);
        raced.weakRecord(2);
        Runnable check = () -> {
            LongSummaryStatistics snapshot = raced.snapshot();
            long count = snapshot.getCount();
            List<Long> expected = count % 2 == 0
                    ? List.of(count, count / 2, 1 - count, count)
                    : List.of(count, count / 2 - count, -count, count - 1);
            assertThat(figuresOf(snapshot)).isEqualTo(expected);
        };

        Race.against(check, 1, thread -> {
            for (long value = 3; value <= 3_000_000; value++) {
                raced.weakRecord(value % 2 == 0 ? value : -value);
            }
        });

        assertThat(raced.snapshot().getCount()).isEqualTo(3_000_000);
    }

    /** The values rise, so each result of a reset must start where the last one ended. */
    @Test
    void eachValueIsInExactlyOneResultOfRacingResetsExtremesIncluded() {
        long[] next = {0};
        Runnable drain = () -> {
            LongSummaryStatistics taken = stats.snapshotThenReset();
            if (taken.getCount() > 0) {
                assertThat(List.of(taken.getMin(), taken.getMax()))
                        .containsExactly(next[0], next[0] + taken.getCount() - 1);
                next[0] += taken.getCount();
            }
        };

        Race.against(drain, 1, thread -> LongStream.range(0, 1_000_000).forEach(stats::weakRecord));
        drain.run();

        assertThat(next[0]).isEqualTo(1_000_000);
        assertDescribes(stats.snapshot());
    }

    @Test
    void racingThreadsLoseNoValue() {
        Race.against(
                stats::mergeAll,
                thread -> LongStream.range(0, 50_000).forEach(value -> stats.weakRecord(50_000L * thread + value)));

        assertDescribes(
                stats.snapshot(), LongStream.range(0, 50_000L * Race.THREADS).toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Integer.MAX_VALUE})
    void recordingAllocatesNothingEvenIfItMerges(int interval) {
        LongStats merging = LongStats.create(MergePolicy.every(interval));
        int values = 100_000;

        long bytes = Allocation.bytesOfRepeating(() -> {
            for (int value = 0; value < values; value++) {
                merging.weakRecord(value);
            }
        });

        assertThat(bytes).isLessThan(values / 10);
    }

    private static void assertDescribes(LongSummaryStatistics actual, long... values) {
        assertThat(figuresOf(actual)).isEqualTo(figuresOf(LongStream.of(values).summaryStatistics()));
    }

    private static List<Long> figuresOf(LongSummaryStatistics statistics) {
        return List.of(statistics.getCount(), statistics.getSum(), statistics.getMin(), statistics.getMax());
    }
}
