package io.mdt.types.value;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The state is a stock of ten. The test's code runs when an update or a three-way merge would overdraw it. */
class MergeableValueUserCodeTest {
    private final RuntimeException failure = new ArithmeticException();
    private volatile Runnable whenOverdrawn = () -> {
        throw failure;
    };

    @Test
    void anUpdateThatThrowsAtOnceChangesNothing() {
        MergeableValue<Integer> stock = create(false);

        assertThatThrownBy(() -> stock.weakUpdate(take(11))).isSameAs(failure);
        assertThatThrownBy(() -> stock.strongUpdate(take(11))).isSameAs(failure);

        assertThat(stock.local().hasPending()).isFalse();
        assertThat(stock.weakRead()).isEqualTo(10);
        assertThat(stock.snapshot()).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConflictLeavesEverythingAsItWasUntilItIsGone(boolean threeWay) {
        MergeableValue<Integer> stock = create(threeWay);
        MergeableValue.View<Integer> view = viewInConflict(stock);

        for (Runnable call :
                List.<Runnable>of(view::merge, view::close, view::pull, view::strongRead, stock::snapshot)) {
            assertThatThrownBy(call::run).isSameAs(failure);
            assertThat(view.weakRead()).isEqualTo(3);
            assertThat(stock.strongRead()).isEqualTo(5);
        }

        stock.strongUpdate(take(-4));
        view.close();
        assertThat(stock.snapshot()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void mergeAllThrowsAfterMergingTheOtherViewsUntilTheBatchIsDiscarded(boolean threeWay) {
        MergeableValue<Integer> stock = create(threeWay);
        MergeableValue.View<Integer> view = viewInConflict(stock);
        stock.newView().weakUpdate(take(1));

        assertThatThrownBy(stock::mergeAll).isSameAs(failure);
        assertThat(stock.strongRead()).isEqualTo(4);

        view.discard();
        view.weakUpdate(take(1));
        assertThat(stock.snapshot()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeadThreadsFailingBatchIsReportedOnceAndDropped(boolean threeWay) {
        MergeableValue<Integer> stock = create(threeWay);
        Worker.runAndDie(() -> stock.weakUpdate(take(6)));
        stock.strongUpdate(take(5));

        assertThatThrownBy(stock::snapshot).isSameAs(failure);

        assertThat(stock.snapshot()).isEqualTo(5);
    }

    @Test
    void aThreeWayMergeThatReturnsNullChangesNothing() {
        MergeableValue<Integer> stock = MergeableValue.create(10, (base, mine, global) -> null);
        MergeableValue.View<Integer> view = viewInConflict(stock);

        assertRefusesNull("merge", view::merge);

        assertThat(view.weakRead()).isEqualTo(3);
        assertThat(stock.strongRead()).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpdateThatCallsBackIsRefused(boolean tiedToThread) {
        MergeableValue<Integer> stock = create(false);
        MergeableValue.View<Integer> view = tiedToThread ? stock.local() : stock.newView();

        for (Runnable callBack : callBacks(stock, view)) {
            whenOverdrawn = callBack;
            assertRefusesCallBack(() -> view.weakUpdate(take(11)));
            assertRefusesCallBack(() -> view.strongUpdate(take(11)));
        }

        view.weakUpdate(take(1));
        assertThat(stock.snapshot()).isEqualTo(9);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMergeThatCallsBackIsRefused(boolean threeWay) {
        MergeableValue<Integer> stock = create(threeWay);
        MergeableValue.View<Integer> view = viewInConflict(stock);

        for (Runnable callBack : callBacks(stock, view)) {
            whenOverdrawn = callBack;
            assertRefusesCallBack(view::merge);
            assertRefusesCallBack(stock::mergeAll);
        }

        assertThat(view.weakRead()).isEqualTo(3);
        assertThat(stock.strongRead()).isEqualTo(5);
    }

    private static void assertRefusesCallBack(Runnable call) {
        assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining("called back");
    }

    private List<Runnable> callBacks(MergeableValue<Integer> stock, MergeableValue.View<Integer> view) {
        return List.of(
                () -> stock.weakUpdate(take(1)),
                () -> stock.strongUpdate(take(1)),
                () -> view.weakUpdate(take(1)),
                stock::weakRead,
                stock::strongRead,
                stock::snapshot,
                view::weakRead,
                view::strongRead,
                view::pull,
                view::merge,
                view::discard,
                view::close);
    }

    /** Returns a view that has taken one and then six, while the global view has only five left. */
    private MergeableValue.View<Integer> viewInConflict(MergeableValue<Integer> stock) {
        MergeableValue.View<Integer> view = stock.newView();
        view.weakUpdate(take(1));
        view.weakUpdate(take(6));
        stock.strongUpdate(take(5));
        return view;
    }

    private MergeableValue<Integer> create(boolean threeWay) {
        return threeWay
                ? MergeableValue.create(
                        10, (base, mine, global) -> take(base - mine).apply(global))
                : MergeableValue.create(10);
    }

    private UnaryOperator<Integer> take(int amount) {
        return left -> {
            if (amount > left) {
                whenOverdrawn.run();
            }
            return left - amount;
        };
    }
}
