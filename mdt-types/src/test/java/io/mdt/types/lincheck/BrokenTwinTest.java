package io.mdt.types.lincheck;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;

import io.mdt.types.lincheck.TwinCounter.Fault;
import io.mdt.types.testing.DataType;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The checks of this package can fail, within the same bounds that the real types pass. */
@Tag(ModelChecker.TAG)
class BrokenTwinTest {
    private static final String WRONG_RESULTS = "Invalid execution results";

    @Test
    void twinWithoutAFaultPasses() {
        check(Fault.NONE);
    }

    @ParameterizedTest
    @EnumSource(mode = EXCLUDE, names = "NONE")
    void specificationCatchesARace(Fault fault) {
        assertThatThrownBy(() -> check(fault))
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

    private static void check(Fault fault) {
        new Specification<>(() -> new TwinCounter(fault), 0L)
                .update("weakIncrement()", (counter, view) -> view.weakIncrement(), sum -> sum + 1)
                .update("strongIncrement()", (counter, view) -> counter.strongIncrement(), sum -> sum + 1)
                .update("sharedIncrement()", (counter, view) -> counter.sharedIncrement(), sum -> sum + 1)
                .withMerges()
                .audit("sum()", TwinCounter::sum, sum -> sum)
                .check();
    }
}
