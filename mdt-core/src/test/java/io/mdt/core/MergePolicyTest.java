package io.mdt.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergePolicyTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @Test
    void manualMergesNeitherByCountNorByClock() {
        assertThat(MergePolicy.manual().interval()).isEmpty();
        assertThat(MergePolicy.manual().staleness()).isEmpty();
    }

    @Test
    void differentPoliciesHashDifferently() {
        assertThat(MergePolicy.every(1)).doesNotHaveSameHashCodeAs(MergePolicy.every(2));
    }

    @Test
    void orWithinKeepsTheIntervalAndLeavesItsReceiverAlone() {
        MergePolicy byCount = MergePolicy.every(64);
        MergePolicy both = byCount.orWithin(SECOND);

        assertThat(both.interval()).hasValue(64);
        assertThat(both.staleness()).contains(SECOND);
        assertThat(byCount.staleness()).isEmpty();
    }

    @Test
    void theTighterOfTwoBoundsWins() {
        assertThat(MergePolicy.within(SECOND).orWithin(MINUTE).staleness()).contains(SECOND);
        assertThat(MergePolicy.within(MINUTE).orWithin(SECOND).staleness()).contains(SECOND);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, Integer.MIN_VALUE})
    void anAmountThatIsNotPositiveIsRefused(int amount) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MergePolicy.every(amount))
                .withMessageContaining("updates");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MergePolicy.within(Duration.ofNanos(amount)))
                .withMessageContaining("duration");
    }

    @Test
    void aNullDurationIsRefused() {
        assertThatNullPointerException()
                .isThrownBy(() -> MergePolicy.within(null))
                .withMessage("duration");
    }

    @Test
    void policiesAreValues() {
        MergePolicy policy = MergePolicy.every(2).orWithin(SECOND);
        MergePolicy twin = MergePolicy.every(2).orWithin(SECOND);

        assertThat(policy).isEqualTo(twin).hasSameHashCodeAs(twin);
        assertThat(policy)
                .isNotIn(
                        MergePolicy.every(2),
                        MergePolicy.within(SECOND),
                        MergePolicy.every(3).orWithin(SECOND));
    }

    @Test
    void toStringShowsTheCallsThatMakeThePolicy() {
        assertThat(MergePolicy.manual()).hasToString("manual()");
        assertThat(MergePolicy.every(2)).hasToString("every(2)");
        assertThat(MergePolicy.within(SECOND)).hasToString("within(PT1S)");
        assertThat(MergePolicy.every(2).orWithin(SECOND)).hasToString("every(2).orWithin(PT1S)");
    }

    @Test
    void sharedViewsCombineWithEveryPolicyInAnyOrder() {
        Duration second = Duration.ofSeconds(1);
        MergePolicy shared = MergePolicy.every(64).withSharedViews().orWithin(second);

        assertThat(shared.hasSharedViews()).isTrue();
        assertThat(MergePolicy.every(64).orWithin(second).hasSharedViews()).isFalse();
        assertThat(shared)
                .isEqualTo(MergePolicy.every(64).orWithin(second).withSharedViews())
                .hasSameHashCodeAs(shared.withSharedViews())
                .isNotEqualTo(MergePolicy.every(64).orWithin(second))
                .hasToString("every(64).orWithin(PT1S).withSharedViews()");
        assertThat(MergePolicy.manual().withSharedViews()).hasToString("manual().withSharedViews()");
    }

    @Test
    void sharedIsManualWithSharedViews() {
        MergePolicy shared = MergePolicy.shared();

        assertThat(shared.hasSharedViews()).isTrue();
        assertThat(shared.interval()).isEmpty();
        assertThat(shared.staleness()).isEmpty();
        assertThat(shared).isEqualTo(MergePolicy.manual().withSharedViews()).isNotEqualTo(MergePolicy.manual());
        assertThat(shared.orWithin(SECOND)).isEqualTo(MergePolicy.within(SECOND).withSharedViews());
    }
}
