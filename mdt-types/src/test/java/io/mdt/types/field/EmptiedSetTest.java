package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A set that is empty again holds nothing of what it once had, beyond the snapshots that its views may still read. */
class EmptiedSetTest {
    private static final int IDS = 20_000;
    /** The set and a few padded views, and less than a byte for each former element. */
    private static final int EMPTY_BYTES = 10_000;

    private static final MergePolicy TIMED = MergePolicy.within(Duration.ofMillis(10));

    static List<MergePolicy> policies() {
        return List.of(MergePolicy.manual(), MergePolicy.every(4096), TIMED);
    }

    @Test
    void underWithinAViewThatOnlyAddsKeepsNothingThatOthersRemove() {
        assertAnAdderKeepsNothing(IDS);
    }

    @Test
    @Tag("thorough")
    void underWithinAViewThatOnlyAddsKeepsNothingOfAMillionElements() {
        assertAnAdderKeepsNothing(1_000_000);
    }

    @Test
    void underWithinAnIdleReaderKeepsNothingAndReadsRightAfterwards() {
        OrSet<Integer> set = OrSet.create(TIMED);
        IntStream.range(0, IDS).forEach(set::strongAdd);
        OrSet.View<Integer> reader = set.newView();

        set.asSet().clear();

        awaitSmall(set);
        set.strongAdd(1);
        Await.until(() -> reader.weakContains(1));
        assertThat(reader.weakContains(0)).isFalse();
    }

    @Test
    void aRemoveThatIsOvertakenByTheLossOfItsSnapshotStillRemoves() {
        Thread owner = Thread.currentThread();
        AtomicReference<Runnable> inComparator = new AtomicReference<>();
        OrSet<int[]> set = OrSet.create(
                (left, right) -> {
                    boolean searching = left != right && Thread.currentThread() == owner;
                    Runnable action = searching ? inComparator.getAndSet(null) : null;
                    if (action != null) {
                        action.run();
                    }
                    return Integer.compare(left[0], right[0]);
                },
                TIMED);
        set.strongAdd(new int[] {0});
        OrSet.View<int[]> remover = set.newView();
        // A second view's snapshot alone holds this element. The timer reaches that view right after the remover's.
        inComparator.set(() -> {
            try (Worker other = new Worker()) {
                Await.collected(other.call(() -> elementOfAnIdleSnapshot(set)));
            }
        });

        remover.weakRemove(new int[] {0});

        assertThat(inComparator).hasNullValue();
        assertThat(remover.weakContains(new int[] {0})).isFalse();
        assertThat(set.snapshot()).isEmpty();
    }

    @Test
    void aViewReadsAndRemovesItsOwnAddsWhileItsSnapshotsAreFreed() {
        OrSet<int[]> set = OrSet.create(Arrays::compare, MergePolicy.within(Duration.ofNanos(1)));

        Race.against(set::mergeAll, thread -> {
            for (int id = 0; id < 5_000; id++) {
                int[] probe = {thread, id};
                set.weakAdd(probe.clone());
                assertThat(set.weakContains(probe)).isTrue();
                set.weakRemove(probe);
                assertThat(set.weakContains(probe)).isFalse();
            }
        });

        assertThat(set.snapshot()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("policies")
    void mergeAllFreesTheLogAndItsIndex(MergePolicy policy) {
        OrSet<Integer> set = OrSet.create(policy);
        OrSet.View<Integer> view = set.newView();
        addAndRead(view);
        set.mergeAll();
        IntStream.range(0, IDS).forEach(view::weakRemove);
        assertThat(view.weakContains(0)).isFalse();

        assertThat(set.snapshot()).isEmpty();

        awaitSmall(set);
    }

    @ParameterizedTest
    @MethodSource("policies")
    void aClosedViewLeavesNothingInTheSet(MergePolicy policy) {
        OrSet<Integer> set = OrSet.create(policy);
        try (OrSet.View<Integer> view = set.newView()) {
            addAndRead(view);
        }

        set.asSet().clear();

        awaitSmall(set);
    }

    @Test
    void discardFreesTheLogAndItsIndex() {
        OrSet<Integer> set = OrSet.create();
        OrSet.View<Integer> view = set.newView();
        addAndRead(view);

        view.discard();

        assertThat(Memory.sizeOf(set)).isLessThan(EMPTY_BYTES);
    }

    @Test
    void aPullFreesTheOldSnapshotThoughUpdatesArePending() {
        OrSet<Integer> set = OrSet.create();
        IntStream.range(0, IDS).forEach(set::strongAdd);
        OrSet.View<Integer> view = set.newView();
        IntStream.range(0, 64).forEach(view::weakRemove);
        assertThat(view.weakContains(0)).isFalse();
        set.asSet().clear();

        view.pull();

        assertThat(Memory.sizeOf(set)).isLessThan(2 * EMPTY_BYTES);
    }

    private static void assertAnAdderKeepsNothing(int ids) {
        OrSet<Integer> set = OrSet.create(TIMED);
        OrSet.View<Integer> adder = set.newView();
        OrSet.View<Integer> remover = set.newView();
        IntStream.range(0, ids).forEach(adder::weakAdd);
        Await.until(() -> set.strongContains(ids - 1));
        remover.pull();

        IntStream.range(0, ids).forEach(remover::weakRemove);

        Await.until(() -> set.asSet().isEmpty());
        awaitSmall(set);
    }

    private static WeakReference<int[]> elementOfAnIdleSnapshot(OrSet<int[]> set) {
        int[] element = {1};
        set.strongAdd(element);
        set.newView();
        set.strongRemove(element);
        return new WeakReference<>(element);
    }

    private static void addAndRead(OrSet.View<Integer> view) {
        IntStream.range(0, IDS).forEach(view::weakAdd);
        assertThat(view.weakContains(0)).isTrue();
    }

    /** Under a policy with a clock, the timer frees the snapshots. */
    private static void awaitSmall(OrSet<?> set) {
        Await.until(() -> Memory.sizeOf(set) < EMPTY_BYTES);
    }
}
