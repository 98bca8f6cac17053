package io.mdt.jmh.report;

import static io.mdt.jmh.workload.Contender.ATOMIC_LONG;
import static io.mdt.jmh.workload.Contender.HASH_SET;
import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.SKIP_LIST_SET;
import static io.mdt.jmh.workload.Contender.SYNCHRONIZED_TREE_SET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.CounterStrongBenchmark;
import io.mdt.jmh.workload.SetBenchmark;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ComparisonTableTest {
    private static final Workload SET = Workload.of(SetBenchmark.class).every(8192);
    private static final Workload STRONG = Workload.of(CounterStrongBenchmark.class);
    private static final Comparison SETS =
            new Comparison("set", SET, MDT, HASH_SET, List.of(SKIP_LIST_SET, SYNCHRONIZED_TREE_SET));
    private static final Comparison COUNTERS =
            new Comparison("strong counter", STRONG, MDT, ATOMIC_LONG, List.of(ATOMIC_LONG));
    private static final Map<Trial, Throughput> MEASUREMENTS = Map.of(
            new Trial(SET, MDT), new Throughput(20),
            new Trial(SET, HASH_SET), new Throughput(1234.56),
            new Trial(SET, SKIP_LIST_SET), new Throughput(5),
            new Trial(SET, SYNCHRONIZED_TREE_SET), new Throughput(8),
            new Trial(STRONG, MDT), new Throughput(45),
            new Trial(STRONG, ATOMIC_LONG), new Throughput(50));

    @Test
    void ratioIsToTheFastestRivalAndIgnoresAReferenceThatIsNoRival() {
        Outcome outcome = new Outcome(SETS, MEASUREMENTS);

        assertThat(outcome.fastestRival()).isEqualTo(SYNCHRONIZED_TREE_SET);
        assertThat(outcome.ratio()).isEqualTo(2.5);
    }

    @Test
    void ratioIsBelowOneWhereWeLose() {
        assertThat(new Outcome(COUNTERS, MEASUREMENTS).ratio()).isEqualTo(0.9);
    }

    @Test
    void measurementAtAnotherIntervalDoesNotStandInForAMissingOne() {
        Comparison other = new Comparison("set", SET.every(1), MDT, HASH_SET, SETS.rivals());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Outcome(other, MEASUREMENTS).ratio())
                .withMessage("MDT was not measured for set");
    }

    @Test
    void comparisonNeedsARival() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Comparison("set", SET, MDT, HASH_SET, List.of()))
                .withMessageContaining("rivals");
    }

    @Test
    void referenceThatIsAlsoARivalIsMeasuredOnce() {
        assertThat(COUNTERS.trials()).extracting(Trial::contender).containsExactly(MDT, ATOMIC_LONG);
    }

    @Test
    void tableAlignsTextLeftAndNumbersRight() {
        List<Outcome> outcomes = List.of(new Outcome(SETS, MEASUREMENTS), new Outcome(COUNTERS, MEASUREMENTS));

        assertThat(ComparisonTable.lines(outcomes))
                .containsExactly(
                        "Workload        Interval   MDT  Reference           ops/us  Fastest rival         ops/us  Ratio",
                        "--------------  --------  ----  -----------------  -------  --------------------  ------  -----",
                        "set                 8192  20.0  unsorted hash set  1,234.6  synchronized TreeSet     8.0  2.50x",
                        "strong counter         -  45.0  AtomicLong            50.0  AtomicLong              50.0  0.90x");
    }
}
