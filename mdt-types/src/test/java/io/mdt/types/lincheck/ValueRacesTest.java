package io.mdt.types.lincheck;

import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Tally;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.LongStats;
import io.mdt.types.value.MergeableValue;
import io.vavr.collection.Vector;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With two players, only one view changes while the other player reads, so even an exact read must appear atomic. */
@Tag(ModelChecker.TAG)
@Tag("thorough")
class ValueRacesTest {
    private static final String UPDATE = "weakUpdate(+1)";

    /** A three-way value has the same view, and the race for its base covers what differs. */
    @Test
    void everyReadCountsEachUpdateOnce() {
        new CountingCheck(DataType.REPLAYED_VALUE, Subject::exactCount).check();
    }

    @Test
    void strongUpdatesAndReplaysAreLinearizable() {
        new Specification<>(() -> MergeableValue.create(1L), 1L)
                .update(
                        "strongUpdate(*2)",
                        (value, view) -> view.strongUpdate(state -> state * 2),
                        state -> state * 2,
                        state -> state * 2)
                .update(
                        "weakUpdate(+1), merge(), weakRead()",
                        (value, view) -> incrementMergeAndRead(view),
                        state -> state + 1,
                        state -> state + 1)
                .read("strongRead()", MergeableValue::strongRead, state -> state)
                .check();
    }

    @Test
    void aThreeWayMergeGetsTheBaseOfWhatIsStillPending() {
        String strongUpdate = "strongUpdate(+10)";
        new Specification<>(() -> MergeableValue.create(0L, (base, mine, global) -> global + mine - base), 0L)
                .update(UPDATE, (value, view) -> view.weakUpdate(sum -> sum + 1), sum -> sum + 1)
                .update(strongUpdate, (value, view) -> view.strongUpdate(sum -> sum + 10), sum -> sum + 10)
                .withMerges()
                .audit("snapshot()", MergeableValue::snapshot, sum -> sum)
                .race(List.of(UPDATE, strongUpdate), List.of(UPDATE, "merge()"), List.of("mergeAll()"))
                .checkPickedRaces();
    }

    @Test
    void anUpdateOfAnAccumulatorIsInExactlyOneResultOfSnapshotThenReset() {
        String reset = "snapshotThenReset()";
        new Specification<>(() -> Accumulator.create(Tally::new, Tally::add), 0L)
                .update(UPDATE, (tallies, view) -> view.weakUpdate(Tally::increment), count -> count + 1)
                .update(reset, (tallies, view) -> tallies.snapshotThenReset().count(), count -> count, count -> 0L)
                .audit("snapshot()", tallies -> tallies.snapshot().count(), count -> count)
                .race(List.of(UPDATE), List.of(UPDATE, UPDATE), List.of(reset))
                .checkPickedRaces();
    }

    @Test
    void theFourFiguresOfStatisticsDescribeTheSameValues() {
        Specification<LongStats, LongStats.View, Vector<Long>> specification =
                new Specification<>(() -> LongStats.create(), Vector.<Long>empty());
        for (long value : List.of(1L, -20L, 300L)) {
            specification.update(
                    "weakRecord(" + value + ")", (stats, view) -> view.weakRecord(value), all -> all.append(value));
        }
        specification
                .read("snapshot()", stats -> figuresOf(stats.snapshot()), ValueRacesTest::figuresOf)
                .race(List.of("weakRecord(1)"), List.of("weakRecord(-20)", "weakRecord(300)"), List.of("snapshot()"))
                .race(List.of(), List.of("weakRecord(300)", "weakRecord(1)"), List.of("snapshot()"))
                .checkPickedRaces();
    }

    private static long incrementMergeAndRead(MergeableValue.View<Long> view) {
        view.weakUpdate(state -> state + 1);
        view.merge();
        return view.weakRead();
    }

    private static List<Long> figuresOf(Vector<Long> values) {
        return figuresOf(values.toJavaStream().mapToLong(Long::longValue).summaryStatistics());
    }

    private static List<Long> figuresOf(LongSummaryStatistics stats) {
        return List.of(stats.getCount(), stats.getSum(), stats.getMin(), stats.getMax());
    }
}
