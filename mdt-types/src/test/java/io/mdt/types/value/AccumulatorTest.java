package io.mdt.types.value;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The state is a list. The test's code runs when one is created, and when a negative element is added into another. */
class AccumulatorTest {
    private final RuntimeException failure = new ArithmeticException();

    private volatile Runnable inEmpty = () -> {};
    private volatile Runnable inAddInto = this::fail;

    private final Accumulator<List<Integer>> accumulator = Accumulator.create(this::empty, this::addInto);

    @Test
    void aNullIsRefusedAndChangesNothing() {
        assertRefusesNull("empty", () -> Accumulator.create(null, this::addInto));
        assertRefusesNull("empty", () -> Accumulator.create(() -> null, this::addInto));
        assertRefusesNull("addInto", () -> Accumulator.create(this::empty, null));
        assertRefusesNull("policy", () -> Accumulator.create(this::empty, this::addInto, null));
        assertRefusesNull("update", () -> accumulator.weakUpdate(null));
        assertRefusesNull("update", () -> accumulator.local().weakUpdate(null));

        assertThat(accumulator.local().hasPending()).isFalse();
    }

    @Test
    void aSnapshotHoldsTheUpdatesOfAllViewsOnce() {
        accumulator.weakUpdate(add(1));
        accumulator.merge();
        accumulator.weakUpdate(add(2));
        accumulator.pull();
        accumulator.newView().weakUpdate(add(3));
        Worker.runAndDie(() -> accumulator.weakUpdate(add(4)));

        assertThat(accumulator.snapshot()).containsExactly(1, 2, 3, 4);
        assertThat(accumulator.snapshot()).containsExactly(1, 2, 3, 4);
    }

    @Test
    void snapshotsAreTheCallersOwn() {
        accumulator.weakUpdate(add(1));
        List<Integer> copy = accumulator.snapshot();
        copy.add(2);
        List<Integer> last = accumulator.snapshotThenReset();
        last.add(3);

        accumulator.weakUpdate(add(4));

        assertThat(accumulator.snapshot()).containsExactly(4);
        assertThat(copy).containsExactly(1, 2);
        assertThat(last).containsExactly(1, 3);
    }

    @Test
    void aClosedViewRunsNoUpdate() {
        Accumulator.View<List<Integer>> view = accumulator.newView();
        view.close();

        assertThatIllegalStateException().isThrownBy(() -> view.weakUpdate(state -> fail()));
    }

    @Test
    void toStringRunsNoUserCode() {
        accumulator.weakUpdate(add(-1));
        inEmpty = this::fail;

        assertThat(accumulator).hasToString("Accumulator[]");
    }

    @Test
    void whatAnUpdateChangedBeforeItThrewIsPending() {
        assertThatThrownBy(() -> accumulator.weakUpdate(add(1).andThen(state -> fail())))
                .isSameAs(failure);

        assertThat(accumulator.local().hasPending()).isTrue();
        assertThat(accumulator.snapshot()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAddIntoThatThrowsLosesOnlyTheRestOfThatViewsState(boolean byOwner) {
        accumulator.weakUpdate(add(1).andThen(add(-1)).andThen(add(2)));
        accumulator.newView().weakUpdate(add(3));
        Runnable merge = byOwner ? accumulator::merge : accumulator::mergeAll;

        assertThatThrownBy(merge::run).isSameAs(failure);

        accumulator.mergeAll();
        accumulator.weakUpdate(add(4));
        assertThat(accumulator.snapshot()).containsExactly(1, 3, 4);
    }

    @Test
    void aSnapshotThatCannotCreateAStateLosesNothing() {
        accumulator.weakUpdate(add(1));
        inEmpty = this::fail;

        assertThatThrownBy(accumulator::snapshot).isSameAs(failure);
        assertThatThrownBy(accumulator::snapshotThenReset).isSameAs(failure);
        assertThatThrownBy(() -> accumulator.weakUpdate(add(2))).isSameAs(failure);

        inEmpty = () -> {};
        assertThat(accumulator.snapshot()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpdateThatCallsBackIsRefused(boolean tiedToThread) {
        Accumulator.View<List<Integer>> view = tiedToThread ? accumulator.local() : accumulator.newView();

        for (Runnable callBack : callBacks(view)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> view.weakUpdate(state -> callBack.run()))
                    .withMessageContaining("called back");
        }

        view.weakUpdate(add(1));
        assertThat(accumulator.snapshot()).containsExactly(1);
    }

    @Test
    void anUpdateOfASharedViewMayThrowButNotCallBack() {
        Accumulator<List<Integer>> shared = Accumulator.create(
                this::empty, this::addInto, MergePolicy.manual().withSharedViews());
        for (Runnable callBack : List.<Runnable>of(() -> shared.weakUpdate(add(0)), shared::merge, shared::snapshot)) {
            Consumer<List<Integer>> update = add(1).andThen(state -> callBack.run());

            assertThatIllegalStateException().isThrownBy(() -> shared.weakUpdate(update));
            assertThatIllegalStateException().isThrownBy(() -> shared.local().weakUpdate(update));

            assertThat(shared.snapshotThenReset()).containsExactly(1, 1);
        }
    }

    @Test
    void anAddIntoThatCallsBackIsRefused() {
        Accumulator.View<List<Integer>> view = accumulator.newView();

        for (Runnable callBack : callBacks(view)) {
            inAddInto = callBack;
            view.weakUpdate(add(-1));
            assertThatIllegalStateException().isThrownBy(view::merge).withMessageContaining("called back");
        }

        assertThat(accumulator.snapshot()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpdateThatCallsBackWhileAMergerWaitsForItDoesNotDeadlock(boolean tiedToThread) {
        Accumulator.View<List<Integer>> view = tiedToThread ? accumulator.local() : accumulator.newView();
        List<CompletableFuture<List<Integer>>> snapshots = new ArrayList<>();

        try (Worker merger = new Worker()) {
            view.weakUpdate(state -> {
                snapshots.add(merger.startUntilParked(accumulator::snapshot));
                callBacks(view)
                        .forEach(callBack -> assertThatIllegalStateException().isThrownBy(callBack::run));
                state.add(1);
            });

            assertThat(snapshots.get(0).join()).containsExactly(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {7, Integer.MAX_VALUE})
    void eachUpdateIsWholeInExactlyOneResultOfRacingResets(int interval) {
        Accumulator<List<Integer>> raced = Accumulator.create(this::empty, this::addInto, MergePolicy.every(interval));
        int updates = 20_000;
        List<Integer> drained = new ArrayList<>();
        Runnable drain = () -> {
            List<Integer> result = raced.snapshotThenReset();
            assertThat(result.size()).isEven();
            drained.addAll(result);
        };

        Race.against(drain, thread -> {
            for (int update = thread * updates; update < (thread + 1) * updates; update++) {
                raced.weakUpdate(add(2 * update).andThen(add(2 * update + 1)));
            }
        });
        drain.run();

        assertThat(drained.stream().sorted().toList())
                .isEqualTo(
                        IntStream.range(0, 2 * Race.THREADS * updates).boxed().toList());
    }

    private List<Runnable> callBacks(Accumulator.View<List<Integer>> view) {
        return List.of(
                () -> accumulator.weakUpdate(add(9)),
                () -> view.weakUpdate(add(9)),
                accumulator::snapshot,
                accumulator::snapshotThenReset,
                accumulator::mergeAll,
                accumulator::merge,
                accumulator::newView,
                view::pull,
                view::merge,
                view::close);
    }

    private List<Integer> empty() {
        inEmpty.run();
        return new ArrayList<>();
    }

    private void addInto(List<Integer> target, List<Integer> source) {
        for (int element : source) {
            if (element < 0) {
                inAddInto.run();
            }
            target.add(element);
        }
    }

    private static Consumer<List<Integer>> add(int element) {
        return state -> state.add(element);
    }

    private void fail() {
        throw failure;
    }
}
