package io.mdt.types.lincheck;

import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Subject;
import org.junit.jupiter.api.Tag;

/** Views of every type lose and repeat nothing as they race with pulls, merges and closes. */
@Tag(ModelChecker.TAG)
class CountingTest {
    @ForEachType
    void everyReadCountsEachUpdateOnce(DataType type) {
        new CountingCheck(type, Subject::exactCount).check();
    }
}
