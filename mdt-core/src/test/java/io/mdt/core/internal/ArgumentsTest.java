package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.mdt.core.MergePolicy;
import org.junit.jupiter.api.Test;

class ArgumentsTest {
    @Test
    void oneIsPositiveAndZeroIsRefusedByName() {
        assertThat(Arguments.requirePositive(1, "size")).isEqualTo(1);
        assertThat(Arguments.requirePositive(Long.MAX_VALUE, "size")).isEqualTo(Long.MAX_VALUE);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Arguments.requirePositive(0, "size"))
                .withMessage("size must be positive: 0");
    }

    @Test
    void zeroIsNotNegativeAndLessIsRefusedByName() {
        assertThatNoException().isThrownBy(() -> Arguments.requireNotNegative(0, "amount"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Arguments.requireNotNegative(-1, "amount"))
                .withMessage("amount must not be negative: -1");
    }

    @Test
    void sharedViewsAreRefusedWithTheReason() {
        MergePolicy policy = MergePolicy.every(3);

        assertThat(Arguments.requirePrivateViews(policy, "order matters")).isSameAs(policy);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Arguments.requirePrivateViews(policy.withSharedViews(), "order matters"))
                .withMessageContaining("because order matters");
    }
}
