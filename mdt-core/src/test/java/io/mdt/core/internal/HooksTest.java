package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** What a type can rely on when it overrides the life cycle's hooks. */
class HooksTest {
    private final Tally tally = new Tally();
    private final RuntimeException refusal = new IllegalStateException();

    @Test
    void anOwnerPreparesItsMergeBeforeItTakesTheLock() {
        Tally.View view = tally.newView().increment();
        view.preparation = () -> tally.newView().increment().close();

        view.merge();

        assertThat(view.weakValue()).isEqualTo(2);
    }

    @Test
    void aViewThatIsNotAdmittedIsNotRegistered() {
        tally.admission = Tally.throwing(refusal);

        assertThatThrownBy(tally::local).isSameAs(refusal);

        assertThat(tally.localIfPresent()).isNull();
        assertThat(tally.openViews()).isZero();
    }

    @Test
    void aTypeCanRefuseTheLock() {
        tally.newView().increment();
        tally.beforeLocking = Tally.throwing(refusal);

        assertThatThrownBy(tally::mergeAll).isSameAs(refusal);

        assertThat(tally.merged()).isZero();
    }
}
