package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The comparator runs the test's code when a negative element meets a positive one, which only a merge causes here. */
class OrSetUserCodeTest {
    private final RuntimeException failure = new ArithmeticException();
    private final List<Throwable> logged = new CopyOnWriteArrayList<>();
    private final Logger logger = Logger.getLogger("io.mdt");
    private final OrSet<Integer> set = holdingOne(MergePolicy.manual());
    private volatile Runnable userCode = () -> {
        throw failure;
    };

    @BeforeEach
    void captureTheLog() {
        logger.setFilter(record -> !logged.add(record.getThrown()));
    }

    @AfterEach
    void restoreTheLog() {
        logger.setFilter(null);
    }

    @Test
    void aFailedMergeOrCloseLeavesEverythingAsItWas() {
        OrSet.View<Integer> view = set.newView();
        view.weakAdd(-1);

        assertThatThrownBy(view::merge).isSameAs(failure);
        assertThatThrownBy(view::close).isSameAs(failure);

        userCode = () -> {};
        assertThat(set.strongContains(-1)).isFalse();
        assertThat(view.weakContains(-1)).isTrue();
        view.close();
        assertThat(set.snapshot()).containsExactly(-1, 1);
    }

    @Test
    void mergeAllThrowsAfterMergingTheOtherViewsUntilTheBatchIsDiscarded() {
        OrSet.View<Integer> view = set.newView();
        view.weakAdd(-1);
        set.newView().weakAdd(2);

        assertThatThrownBy(set::mergeAll).isSameAs(failure);
        assertThat(set.strongContains(2)).isTrue();

        view.discard();
        assertThat(view.hasPending()).isFalse();
        assertThat(List.copyOf(set.snapshot())).containsExactly(1, 2);
    }

    @Test
    void discardKeepsWhatMergeAllHasPublished() {
        set.weakAdd(2);
        set.mergeAll();
        set.weakAdd(3);
        set.weakRemove(1);

        set.local().discard();

        assertThat(Stream.of(1, 2, 3).filter(set::weakContains)).containsExactly(1, 2);
        assertThat(set.snapshot()).containsExactly(1, 2);
    }

    @Test
    void aPolicysMergeLogsTheFailureAndTheUpdateStaysAccepted() {
        OrSet<Integer> eager = holdingOne(MergePolicy.every(1));

        eager.weakAdd(-1);

        assertThat(logged).containsExactly(failure);
        userCode = () -> {};
        assertThat(eager.snapshot()).containsExactly(-1, 1);
    }

    @Test
    void aDeadThreadsFailingBatchIsReportedOnceAndDropped() {
        Worker.runAndDie(() -> set.weakAdd(-1));

        assertThatThrownBy(set::snapshot).isSameAs(failure);

        assertThat(List.copyOf(set.snapshot())).containsExactly(1);
        assertThat(logged).isEmpty();
    }

    @Test
    void aComparatorThatCallsBackIntoTheSetIsRefused() {
        set.weakAdd(-1);
        List<Runnable> callBacks = List.of(
                set::merge,
                set::pull,
                set::mergeAll,
                set::snapshot,
                set::newView,
                set.local()::discard,
                () -> set.weakAdd(2),
                () -> set.weakRemove(1),
                () -> set.strongAdd(2),
                () -> set.strongRemove(1));

        for (Runnable callBack : callBacks) {
            userCode = callBack;
            assertThatIllegalStateException()
                    .as("call %s in merge()", callBacks.indexOf(callBack))
                    .isThrownBy(set::merge);
            assertThatIllegalStateException()
                    .as("call %s in mergeAll()", callBacks.indexOf(callBack))
                    .isThrownBy(set::mergeAll);
        }

        userCode = () -> {};
        assertThat(set.snapshot()).containsExactly(-1, 1);
    }

    @Test
    void aCallBackIsRefusedWhileALargeBatchIsSortedToo() {
        set.weakAdd(-1);
        IntStream.range(2, 100).forEach(set::weakAdd);

        for (Runnable callBack : List.<Runnable>of(set::merge, set::mergeAll, () -> set.weakAdd(100))) {
            userCode = callBack;
            assertThatIllegalStateException().isThrownBy(set::merge);
        }

        userCode = () -> {};
        assertThat(set.snapshot()).hasSize(100);
    }

    @Test
    void aCompactionThatFailsIsLoggedOnceAndLosesNothing() {
        set.weakAdd(-1);

        IntStream.range(2, 40_000).forEach(set::weakAdd);

        assertThat(logged).containsExactly(failure);
        userCode = () -> {};
        assertThat(set.snapshot()).hasSize(40_000);
    }

    @Test
    void anOwnerSortsALargeBatchWithoutTheMergeLock() {
        OrSet<Integer> empty = OrSet.create(this::compare);
        IntStream.rangeClosed(-50, 50).filter(element -> element != 0).forEach(empty::weakAdd);
        try (Worker other = new Worker()) {
            userCode = () -> {
                userCode = () -> {};
                other.call(() -> empty.strongAdd(1000));
            };
            empty.merge();
        }

        assertThat(empty.snapshot()).hasSize(101);
    }

    private OrSet<Integer> holdingOne(MergePolicy policy) {
        OrSet<Integer> created = OrSet.create(this::compare, policy);
        created.strongAdd(1);
        return created;
    }

    private int compare(int left, int right) {
        if (left * right < 0) {
            userCode.run();
        }
        return Integer.compare(left, right);
    }
}
