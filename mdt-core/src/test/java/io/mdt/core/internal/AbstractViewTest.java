package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.Mergeable;
import java.util.List;
import org.junit.jupiter.api.Test;

class AbstractViewTest {
    private final Tally tally = new Tally();
    private final Tally.View view = tally.newView();

    @Test
    void aViewSeesOthersMergesOnlyOnceItPulls() {
        tally.newView().increment().merge();
        assertThat(view.increment().weakValue()).isEqualTo(1);

        view.pull();

        assertThat(view.weakValue()).isEqualTo(2);
        assertThat(view.hasPending()).isTrue();
    }

    @Test
    void aMergeMakesAStaleViewFresh() {
        Tally object = new Tally();
        Tally.View stale = object.newView();
        stale.markStale();

        stale.merge();
        object.newView().increment().merge();

        assertThat(stale.weakValue()).isZero();
    }

    @Test
    void anObjectPullsAndMergesTheCallersView() {
        Tally object = new Tally();
        Mergeable<Tally.View> mergeable = new Mergeable<>() {
            @Override
            public Tally.View local() {
                return object.local();
            }

            @Override
            public Tally.View newView() {
                return object.newView();
            }

            @Override
            public void mergeAll() {
                object.mergeAll();
            }
        };
        mergeable.local().increment();
        mergeable.newView().increment().merge();

        mergeable.pull();
        assertThat(mergeable.local().weakValue()).isEqualTo(2);
        assertThat(object.merged()).isEqualTo(1);

        mergeable.merge();
        assertThat(object.merged()).isEqualTo(2);
    }

    @Test
    void aNewViewAndAMergeBothTakeASnapshot() {
        assertThat(view.hasPending()).isFalse();
        tally.newView().increment().merge();
        assertThat(tally.newView().weakValue()).isEqualTo(1);

        view.increment().merge();

        assertThat(view.weakValue()).isEqualTo(2);
        assertThat(view.hasPending()).isFalse();
    }

    @Test
    void aForeignMergeLeavesNothingPendingAndWeakReadsAsTheyWere() {
        tally.newView().increment();
        view.increment();

        tally.mergeAll();

        assertThat(view.hasPending()).isFalse();
        assertThat(view.weakValue()).isEqualTo(1);
    }

    @Test
    void aViewThatHasDiscardedItsUpdatesHasNothingPending() {
        view.increment().markNothingPending();

        assertThat(view.hasPending()).isFalse();
    }

    @Test
    void aClosedViewSaysSoAndRefusesUse() {
        assertThat(view).hasToString("View[open]");

        view.close();

        assertThat(view).hasToString("View[closed]");
        for (Runnable use : List.<Runnable>of(view::increment, view::pull, view::merge)) {
            assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("closed");
        }
    }

    @Test
    void anotherThreadsLocalViewFailsAnAssertion() {
        Tally.View foreign = Task.start(tally::local).join();

        for (Runnable use :
                List.<Runnable>of(foreign::increment, foreign::weakValue, foreign::hasPending, foreign::close)) {
            assertThatThrownBy(use::run).isInstanceOf(AssertionError.class).hasMessageContaining("was used by");
        }
    }
}
