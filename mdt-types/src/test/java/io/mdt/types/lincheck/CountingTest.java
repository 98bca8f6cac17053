package io.mdt.types.lincheck;

import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;

import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Views of every type lose and repeat nothing as they race with pulls, merges and closes. */
@Tag(ModelChecker.TAG)
@Tag("thorough")
class CountingTest {
    /** The types left out are counted beside their other races, which spreads the work over the forks. */
    @ParameterizedTest
    @EnumSource(
            mode = EXCLUDE,
            names = {"COUNTER_MAP", "REPLAYED_VALUE", "THREE_WAY_VALUE"})
    void everyReadCountsEachUpdateOnce(DataType type) {
        new CountingCheck(type, Subject::exactCount).check();
    }
}
