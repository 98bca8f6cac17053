package io.mdt.types.lincheck;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.counter.PNCounter;
import io.mdt.types.testing.DataType;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The checks of this package can fail, within the same bounds that the real types pass. These twins misuse a real type;
 * those of {@link FlipRacesTest} weaken the library itself.
 */
@Tag(ModelChecker.TAG)
class BrokenTwinTest {
    private static final String WRONG_RESULTS = "Invalid execution results";

    @Test
    void racingAllPairsCatchesAnUpdateInTwoSteps() {
        Specification<PNCounter, PNCounter.View, Long> specification = new Specification<>(() -> PNCounter.create(), 0L)
                .update(
                        "strongAdd(1)",
                        (counter, view) -> {
                            counter.strongAdd(1);
                        },
                        sum -> sum + 1)
                .update(
                        "double",
                        (counter, view) -> {
                            counter.strongAdd(counter.strongValue());
                        },
                        sum -> 2 * sum)
                .audit("sum()", PNCounter::sum, sum -> sum);
        assertThatThrownBy(specification::check)
                .isInstanceOf(LincheckAssertionError.class)
                .hasMessageContaining(WRONG_RESULTS);
    }

    /** The read is right unless the other view makes an update while it runs. */
    @Test
    void countingCatchesAReadThatOnlyARaceBreaks() {
        CountingCheck check = new CountingCheck(DataType.P_COUNTER, subject -> {
            long count = subject.exactCount();
            return count == subject.exactCount() ? count : -1;
        });
        assertThatThrownBy(check::check)
                .isInstanceOf(LincheckAssertionError.class)
                .hasMessageContainingAll(WRONG_RESULTS, "counted -1");
    }

    @Test
    void specificationCatchesAReadThatIsNotConsistent() {
        assertThatThrownBy(() -> SharedViewsRacesTest.checkGauge(counter -> {
                    counter.mergeAll();
                    return counter.strongValue();
                }))
                .isInstanceOf(LincheckAssertionError.class)
                .hasMessageContaining(WRONG_RESULTS);
    }

    @Test
    void theAddersCheckCatchesAResetInTwoSteps() {
        assertThatThrownBy(() -> AdderRacesTest.check(adder -> {
                    long sum = adder.sum();
                    adder.reset();
                    return sum;
                }))
                .isInstanceOf(LincheckAssertionError.class)
                .hasMessageContaining(WRONG_RESULTS);
    }
}
