package io.mdt.types.counter;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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

    /** Dropping the keys at zero hashes again those that are not in the index. */
    @Test
    void aMergedKeyThatThrowsDoesNotFailTheUpdatesOfOtherKeys() {
        List<Key> keys = collidingKeys(8);
        keys.forEach(colliding -> map.strongAdd(colliding, 1));
        AtomicInteger attempts = new AtomicInteger();
        keys.get(7).whenHashed = () -> {
            attempts.incrementAndGet();
            throw failure;
        };

        IntStream.range(1, 5000).forEach(other -> map.strongAdd(other, 0));
        Worker.runAndDie(() -> map.weakIncrement("good"));
        map.mergeAll();

        assertThat(attempts.get()).isBetween(1, 10);
        keys.get(7).whenHashed = () -> {};
        assertThat(map.snapshot().values()).hasSize(9).containsOnly(1L);
    }

    @Test
    void aKeyWithNothingPendingIsNotHashedAgain() {
        view.weakIncrement(key);
        view.merge();
        key.whenHashed = this::fail;

        view.weakIncrement("other");
        view.pull();
        view.close();

        assertThat(map.count("other")).isEqualTo(1);
    }

    @Test
    void aSharedViewReportsAFailingKeyOnceAndMergesTheOthers() {
        CounterMap<Object> shared = CounterMap.create(MergePolicy.manual().withSharedViews());
        shared.weakIncrement("before");
        shared.weakIncrement(key);
        shared.weakIncrement("after");
        key.whenHashed = this::fail;

        assertThatThrownBy(shared::merge).isSameAs(failure).hasStackTraceContaining("Key[1]");

        assertThat(shared.snapshot()).containsOnly(entry("before", 1L), entry("after", 1L));
    }

    @Test
    void aKeyThatThrowsOrCallsBackInASharedViewChangesNothing() {
        CounterMap<Object> shared = CounterMap.create(MergePolicy.manual().withSharedViews());
        shared.weakIncrement(key);

        assertThatThrownBy(() -> shared.weakIncrement(new Key(1).onceWhenTestedForEquality(this::fail)))
                .isSameAs(failure);
        for (Runnable callBack : List.<Runnable>of(
                () -> shared.weakIncrement(key), () -> shared.strongAdd(key, 1), shared::merge, shared::snapshot)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> shared.weakIncrement(new Key(1).onceWhenTestedForEquality(callBack)))
                    .withMessageContaining("called back");
        }

        assertThat(shared.snapshot()).containsOnly(entry(key, 1L));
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
    void anUpdateIsKeptIfItsEqualsMakesTheViewForgetTheKey() {
        for (Runnable callBack :
                List.<Runnable>of(view::discard, map::snapshotThenReset, () -> map.remove(key), view::merge)) {
            view.weakAdd(key, 0);

            view.weakIncrement(new Key(1).onceWhenTestedForEquality(callBack));

            assertThat(map.snapshotThenReset()).containsOnly(entry(key, 1L));
        }
    }

    @Test
    void anUpdateWhoseEqualsClosesTheViewIsRefusedRatherThanLost() {
        view.weakIncrement(key);

        assertThatIllegalStateException()
                .isThrownBy(() -> view.weakIncrement(new Key(1).onceWhenTestedForEquality(view::close)))
                .withMessageContaining("closed");

        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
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
    void anUpdateWhoseKeyAddsItselfMeanwhileIsNotCountedApart() {
        map.strongAdd(key, 100);

        view.weakAdd(new Key(1).onceWhenTestedForEquality(() -> view.weakIncrement(key)), 10);

        assertThat(view.weakCount(key)).isEqualTo(111);
        assertThat(map.snapshot()).containsOnly(entry(key, 111L));
    }

    /** A key that is not in the index is hashed again for each map that it is sought in, and last as it is added. */
    @Test
    void aCollidingKeyThatThrowsOrCallsBackAtAnyStepSpoilsNoCount() {
        List<Runnable> faults = List.of(this::fail, () -> view.weakAdd(Key.colliding(5, () -> {}), 0), map::snapshot);
        for (Runnable fault : faults) {
            for (int step = 1; step <= 5; step++) {
                collidingKeys(6).forEach(view::weakIncrement);
                Key faulty = Key.colliding(6, () -> {});
                AtomicInteger hashesLeft = new AtomicInteger(step);
                faulty.whenHashed = () -> {
                    if (hashesLeft.decrementAndGet() == 0) {
                        fault.run();
                    }
                };

                if (catchThrowable(() -> view.weakIncrement(faulty)) != null) {
                    view.weakIncrement(faulty);
                }

                faulty.whenHashed = () -> {};
                assertThat(map.snapshotThenReset().values()).hasSize(7).containsOnly(1L);
            }
        }
    }

    @Test
    void anEmptyViewForgetsACountThatItReadDuringAReset() {
        map.strongAdd(key, 100);

        view.weakCount(new Key(1).onceWhenTestedForEquality(() -> Worker.runAndDie(map::snapshotThenReset)));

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
        map.strongAdd(key, 100);

        view.weakIncrement(new Key(1).onceWhenTestedForEquality(() -> Worker.runAndDie(map::snapshotThenReset)));

        assertThat(view.weakCount(key)).isEqualTo(1);
        assertThat(view.weakCount("other")).isZero();
        view.merge();
        assertThat(map.snapshot()).containsOnly(entry(key, 1L));
    }

    /** A fifth key with one hash code is hashed again in the guard, and that is where this one stalls. */
    @Test
    void aRemovalWaitsForNoUpdateThatStallsAfterItsMerge() throws Exception {
        collidingKeys(4).forEach(view::weakIncrement);
        CompletableFuture<Void> resumed = new CompletableFuture<>();
        Key stalling = Key.colliding(4, () -> {});
        stalling.onceWhenHashed(() -> stalling.onceWhenHashed(resumed::join));
        try (Worker stalled = new Worker();
                Worker remover = new Worker()) {
            key.onceWhenHashed(() -> assertThat(stalled.startUntilParked(() -> {
                        view.weakIncrement(stalling);
                        return true;
                    }))
                    .isNotDone());
            try {
                assertThat(remover.start(() -> map.remove(key)).get(30, SECONDS))
                        .isZero();
            } finally {
                resumed.complete(null);
            }
        }

        assertThat(map.snapshot().values()).hasSize(5).containsOnly(1L);
    }

    @Test
    void aMergeByCountIsPutOffBehindAStrongUpdateThatStalls() throws Exception {
        CounterMap<Object> eager = CounterMap.create(MergePolicy.every(1));
        CompletableFuture<Void> resumed = new CompletableFuture<>();
        try (Worker stalled = new Worker();
                Worker writer = new Worker()) {
            CompletableFuture<Long> strong =
                    stalled.startUntilParked(() -> eager.strongAdd(key.onceWhenHashed(resumed::join), 1));
            try {
                writer.start(() -> {
                            eager.weakIncrement("other");
                            return true;
                        })
                        .get(30, SECONDS);
            } finally {
                resumed.complete(null);
            }
            assertThat(strong.join()).isOne();
        }

        assertThat(eager.snapshot()).containsOnly(entry(key, 1L), entry("other", 1L));
    }

    private static List<Key> collidingKeys(int count) {
        return IntStream.range(0, count)
                .mapToObj(id -> Key.colliding(id, () -> {}))
                .toList();
    }

    private void fail() {
        throw failure;
    }
}
