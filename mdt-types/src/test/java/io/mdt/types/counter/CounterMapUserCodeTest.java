package io.mdt.types.counter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Keys that collide, throw, stall and call back. */
class CounterMapUserCodeTest {
    private final CounterMap<Object> map = CounterMap.create();
    private final CounterMap.View<Object> view = map.newView();
    private final Key key = new Key(1);
    private final RuntimeException failure = new ArithmeticException();

    @Test
    void keysWhoseHashCodesAllCollideAreCountedApartInFewComparisons() {
        int keys = 4096;
        AtomicInteger comparisons = new AtomicInteger();

        for (int round = 0; round < 2; round++) {
            for (int id = 0; id < keys; id++) {
                view.weakAdd(Key.colliding(id, comparisons::incrementAndGet), id + 1);
            }
            view.merge();
        }

        assertThat(comparisons.get()).isBetween(keys, 300 * keys);
        Map<Object, Long> counts = map.snapshot();
        assertThat(counts).hasSize(keys);
        for (int id = 0; id < keys; id++) {
            Key equal = Key.colliding(id, () -> {});
            assertThat(counts.get(equal)).isEqualTo(2L * (id + 1));
            assertThat(view.weakCount(equal)).isEqualTo(2L * (id + 1));
        }
    }

    @Test
    void aKeyThatThrowsInAnUpdateChangesNothing() {
        key.whenHashed = this::fail;

        assertThatThrownBy(() -> view.weakIncrement(key)).isSameAs(failure);
        assertThatThrownBy(() -> view.strongAdd(key, 1)).isSameAs(failure);

        assertThat(view.hasPending()).isFalse();
        assertThat(map.snapshot()).isEmpty();
    }

    /** There are enough keys for a {@code HashMap} to build a tree, and too few for the table to grow afterwards. */
    @Test
    void aKeyThatOnceFailedToCompareSpoilsNoCount() {
        AtomicBoolean failing = new AtomicBoolean(true);
        Runnable whenCompared = () -> {
            if (failing.getAndSet(false)) {
                throw failure;
            }
        };
        List<Key> keys = IntStream.range(0, 16)
                .mapToObj(id -> Key.colliding(id, whenCompared))
                .toList();

        for (Key colliding : keys) {
            try {
                view.weakIncrement(colliding);
            } catch (ArithmeticException once) {
                view.weakIncrement(colliding);
            }
        }

        assertThat(failing).isFalse();
        assertThat(keys).map(view::weakCount).containsOnly(1L);
        assertThat(keys).map(map.snapshot()::get).containsOnly(1L);
    }

    @Test
    void aKeyThatThrowsInAMergeLeavesEverythingAsItWas() {
        view.weakIncrement("before");
        view.weakIncrement(key);
        view.weakIncrement("after");
        key.whenHashed = this::fail;

        assertThatThrownBy(view::merge).isSameAs(failure);
        assertThatThrownBy(view::close).isSameAs(failure);
        assertThatThrownBy(map::mergeAll).isSameAs(failure);

        assertThat(map.strongCount("before")).isZero();
        assertThat(map.strongCount("after")).isZero();
        key.whenHashed = () -> {};
        assertThat(view.weakCount(key)).isEqualTo(1);
        assertThat(map.snapshot()).containsOnly(entry("before", 1L), entry(key, 1L), entry("after", 1L));
    }

    @Test
    void aFailingResetClearsNothingUntilTheBatchIsDiscarded() {
        view.weakIncrement(key);
        map.weakIncrement("good");
        key.whenHashed = this::fail;

        assertThatThrownBy(map::snapshotThenReset).isSameAs(failure);
        view.discard();

        assertThat(map.snapshotThenReset()).containsOnly(entry("good", 1L));
    }

    @Test
    void aDeadThreadsFailingKeyIsReportedOnceAndDropped() {
        Worker.runAndDie(() -> map.weakIncrement(key));
        key.whenHashed = this::fail;

        assertThatThrownBy(map::snapshot).isSameAs(failure);

        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void aMergedKeyThatThrowsDoesNotFailTheUpdatesOfOtherKeys() {
        map.strongAdd(key, 1);
        AtomicInteger attempts = new AtomicInteger();
        key.whenHashed = () -> {
            attempts.incrementAndGet();
            throw failure;
        };

        IntStream.range(0, 5000).forEach(other -> map.strongAdd(other, 0));
        Worker.runAndDie(() -> map.weakIncrement("good"));
        map.mergeAll();

        assertThat(attempts.get()).isBetween(1, 10);
        key.whenHashed = () -> {};
        assertThat(map.snapshot()).containsOnly(entry(key, 1L), entry("good", 1L));
    }

    @Test
    void aKeyThatCallsBackInAMergeOrAPullIsRefused() {
        view.weakIncrement("known");
        view.weakIncrement(key);

        for (Runnable callBack : List.<Runnable>of(
                () -> view.weakIncrement("known"),
                () -> view.weakCount("known"),
                () -> map.weakIncrement("new"),
                () -> map.strongAdd("known", 1),
                () -> map.strongCount("known"),
                view::discard,
                view::merge,
                map::snapshotThenReset)) {
            key.whenHashed = callBack;
            assertThatIllegalStateException().isThrownBy(view::merge).withMessageContaining("called back");
            assertThatIllegalStateException().isThrownBy(view::pull).withMessageContaining("called back");
            assertThatIllegalStateException().isThrownBy(map::mergeAll).withMessageContaining("called back");
        }

        key.whenHashed = () -> {};
        assertThat(map.snapshot()).containsOnly(entry("known", 1L), entry(key, 1L));
    }

    @Test
    void anUpdateWhoseKeyRenewsOrClosesTheViewIsRefusedRatherThanLost() {
        CounterMap.View<Object> own = map.local();

        for (Runnable callBack : List.<Runnable>of(own::discard, map::snapshotThenReset, own::close)) {
            assertThatIllegalStateException().isThrownBy(() -> own.weakIncrement(key.onceWhenSearched(callBack)));
        }

        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void anUpdateOfAKnownKeyIsKeptIfItsHashCodeRenewsOrClosesTheView() {
        for (Runnable callBack : List.<Runnable>of(
                () -> map.local().discard(),
                map::snapshotThenReset,
                () -> map.local().close())) {
            map.weakAdd(key, 0);

            map.weakIncrement(key.onceWhenHashed(callBack));

            assertThat(map.snapshotThenReset()).containsOnly(entry(key, 1L));
        }
    }

    @Test
    void anUpdateOfAKnownKeyIsRefusedIfItsHashCodeClosesTheHeldView() {
        view.weakIncrement(key);

        assertThatIllegalStateException()
                .isThrownBy(() -> view.weakIncrement(key.onceWhenHashed(view::close)))
                .withMessageContaining("closed");

        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
    }

    @Test
    void anUpdateWhoseKeyAddsItselfMeanwhileIsRefusedRatherThanCountedApart() {
        assertThatIllegalStateException()
                .isThrownBy(() -> view.weakAdd(key.onceWhenSearched(() -> view.weakIncrement(key)), 10))
                .withMessageContaining("called back");

        assertThat(view.weakCount(key)).isEqualTo(1);
        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
    }

    /** The fifth key makes the table grow, so the next search hashes again the keys that found no place. */
    @Test
    void aSearchInWhichAnotherKeyAddsOneIsRefusedRatherThanMissingItLater() {
        List<Key> keys = IntStream.range(0, 4)
                .mapToObj(id -> Key.colliding(id, () -> {}))
                .toList();
        keys.forEach(view::weakIncrement);
        view.weakIncrement(key);
        Key added = Key.colliding(4, () -> {});
        keys.get(2).onceWhenHashed(() -> view.weakIncrement(added));

        assertThatIllegalStateException()
                .isThrownBy(() -> view.weakCount(keys.get(3)))
                .withMessageContaining("called back");

        assertThat(view.weakCount(added)).isEqualTo(1);
    }

    /** The call-back's key finds no place, and fails when it is hashed for the third time: for the overflow map. */
    @Test
    void anUpdateInWhichAnotherKeyFailsToBeAddedIsRefused() {
        IntStream.range(0, 2).forEach(id -> view.weakIncrement(Key.colliding(id, () -> {})));
        Key failing = Key.colliding(2, () -> {});
        AtomicInteger hashes = new AtomicInteger();
        failing.whenHashed = () -> {
            if (hashes.incrementAndGet() > 2) {
                throw failure;
            }
        };
        key.onceWhenSearched(
                () -> assertThatThrownBy(() -> view.weakIncrement(failing)).isSameAs(failure));

        assertThatIllegalStateException()
                .isThrownBy(() -> view.weakIncrement(key))
                .withMessageContaining("called back");

        assertThat(map.snapshot().values()).containsExactly(1L, 1L);
    }

    @Test
    void anEmptyViewForgetsACountThatItReadDuringAReset() {
        map.strongAdd(key, 100);

        view.weakCount(key.onceWhenSearched(() -> Worker.runAndDie(map::snapshotThenReset)));

        assertThat(view.weakCount(key)).isZero();
    }

    @Test
    void anUpdateThatIsStalledAcrossResetsAndCollectionsIsPendingAfterwards() {
        view.weakAdd(key, 10);
        Key equal = new Key(1);

        view.weakIncrement(equal.onceWhenTestedForEquality(() -> Worker.runAndDie(() -> {
            assertThat(map.snapshotThenReset()).containsOnly(entry(key, 10L));
            System.gc();
            assertThat(map.snapshotThenReset()).isEmpty();
        })));

        assertThat(view.strongCount(key)).isEqualTo(1);
        assertThat(map.strongCount(key)).as("a strong read merges nothing").isZero();
        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
    }

    @Test
    void anUpdateIsKeptIfItsKeyMakesTheTableGrow() {
        view.weakIncrement(key);
        Key equal = new Key(1)
                .onceWhenTestedForEquality(() -> IntStream.range(0, 100).forEach(other -> view.weakAdd(other, 0)));

        view.weakAdd(equal, 10);

        assertThat(view.weakCount(key)).isEqualTo(11);
        assertThat(map.snapshot()).containsOnly(entry(key, 11L));
    }

    @Test
    void newKeysDoNotWaitForAKeyThatStallsUnderTheMergeLock() {
        List<Integer> others = IntStream.range(0, 1000).boxed().toList();

        map.strongAdd(key.onceWhenHashed(() -> Worker.runAndDie(() -> others.forEach(view::weakIncrement))), 2);
        others.forEach(view::weakIncrement);

        assertThat(others).map(view::weakCount).containsOnly(2L);
        assertThat(map.snapshot().values()).hasSize(others.size() + 1).containsOnly(2L);
    }

    @Test
    void aWeakCountHoldsAnUpdateThatRacedWithAReset() {
        view.weakIncrement("other");

        view.weakIncrement(key.onceWhenSearched(() -> Worker.runAndDie(map::snapshotThenReset)));

        assertThat(view.weakCount(key)).isEqualTo(1);
        assertThat(view.weakCount("other")).isZero();
        view.merge();
        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
    }

    private void fail() {
        throw failure;
    }
}
