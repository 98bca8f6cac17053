package io.mdt.types.counter;

import static io.mdt.types.testing.Memory.sizeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CounterMapMemoryTest {
    private static final int MANY_KEYS = 50_000;
    /** Less than even an array of references to that many keys. */
    private static final long FEW_BYTES = 3 * MANY_KEYS;

    private final CounterMap<Object> map = CounterMap.create();

    @Test
    void aResetLetsGoOfAKeyThatTheCallerKnew() {
        Reference<Object> key = useFreshKey(map::weakIncrement);

        map.snapshotThenReset();

        Await.collected(key);
        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void aResetLetsGoOfAKeyThatAnIdleThreadKnew() {
        try (Worker idle = new Worker()) {
            Reference<Object> key = idle.call(() -> useFreshKey(map::weakIncrement));

            map.snapshotThenReset();

            Await.collected(key);
            idle.run(() -> map.weakIncrement("later"));
            assertThat(map.snapshot()).containsOnly(entry("later", 1L));
        }
    }

    @Test
    void everyResetLetsGoOfTheKeysThatAnUntiedViewKnew() {
        CounterMap.View<Object> view = map.newView();
        for (int reset = 0; reset < 2; reset++) {
            Reference<Object> key = useFreshKey(view::weakIncrement);

            assertThat(map.snapshotThenReset().size()).isEqualTo(1);

            Await.collected(key);
        }
        assertThat(view.hasPending()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void removeLetsGoOfAKeyThatAnIdleThreadUsed(boolean shared) {
        CounterMap<Key> counts =
                CounterMap.create(shared ? MergePolicy.manual().withSharedViews() : MergePolicy.manual());
        try (Worker idle = new Worker()) {
            // Some are in the index, and the others are not.
            List<Reference<Key>> keys = IntStream.range(0, 10)
                    .mapToObj(id -> idle.call(() -> {
                        Key key = Key.colliding(id, () -> {});
                        counts.weakIncrement(key);
                        return (Reference<Key>) new WeakReference<>(key);
                    }))
                    .toList();

            for (int id = 0; id < keys.size(); id++) {
                assertThat(counts.remove(Key.colliding(id, () -> {}))).isEqualTo(1);
            }

            keys.forEach(Await::collected);
            assertThat(counts.snapshot()).isEmpty();
        }
    }

    @Test
    void aMapWhoseKeysWereAllRemovedIsAsSmallAsBefore() {
        CounterMap.View<Object> view = map.newView();
        long emptyBytes = sizeOf(map);
        IntStream.range(0, 1_000).forEach(view::weakIncrement);

        IntStream.range(0, 1_000).forEach(map::remove);

        assertThat(sizeOf(map)).isEqualTo(emptyBytes);
    }

    @Test
    void keysThatComeAndAreRemovedLeaveTheMapSmall() {
        CounterMap.View<Object> view = map.newView();
        for (int key = 0; key < 2 * MANY_KEYS; key++) {
            view.weakIncrement(key / 2);
            assertThat(map.remove(key / 2)).isEqualTo(1);
        }

        assertThat(sizeOf(map)).isLessThan(FEW_BYTES);
    }

    @Test
    void anUpdateThatRacedWithAResetStaysPendingAndHoldsNoOtherKey() {
        CounterMap.View<Object> view = map.newView();
        Reference<Object> unused = useFreshKey(view::weakIncrement);
        Key racing = new Key(1).onceWhenTestedForEquality(() -> Worker.runAndDie(map::snapshotThenReset));
        view.weakIncrement(new Key(1));

        view.weakIncrement(racing);

        Await.collected(unused);
        assertThat(map.strongCount(racing)).isZero();
        assertThat(view.weakCount(racing)).isEqualTo(1);
        assertThat(map.snapshot()).containsOnly(entry(racing, 1L));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 1001})
    void memoryFollowsTheLiveKeysUnderMergesByCount(int interval) {
        CounterMap<Integer> inFlight = CounterMap.create(MergePolicy.every(interval));
        CounterMap.View<Integer> starter = inFlight.newView();
        CounterMap.View<Integer> finisher = inFlight.newView();

        for (int key = 0; key < 10 * MANY_KEYS; key++) {
            starter.weakAdd(key, 1);
            finisher.weakAdd(key, -1);
        }

        assertThat(inFlight.snapshot()).isEmpty();
        assertThat(sizeOf(inFlight)).isLessThan(10 * FEW_BYTES);
    }

    @Test
    void aViewThatOnlyUpdatesLetsGoOfKeysAtZeroUnderMergesByClock() {
        CounterMap<Object> timed = CounterMap.create(MergePolicy.within(Duration.ofMillis(10)));
        CounterMap.View<Object> view = timed.newView();
        Reference<Object> key = useFreshKey(fresh -> view.weakAdd(fresh, 0));
        view.weakIncrement("live");
        IntStream.range(0, 200).forEach(other -> view.weakAdd(other, 0));

        Await.collected(key);

        assertThat(view.weakCount("live")).isEqualTo(1);
    }

    @Test
    void keysThatWereAllLiveAtOnceHoldNoMemoryOnceTheyAreAtZero() {
        IntStream.range(0, MANY_KEYS).forEach(key -> map.strongAdd(key, 1));
        IntStream.range(0, MANY_KEYS).forEach(key -> map.strongAdd(key, -1));

        assertThat(sizeOf(map)).isLessThan(FEW_BYTES);
    }

    @Test
    void aKeyThatIsOnlyReadLeavesNothingInTheGlobalView() {
        Reference<Object> key = useFreshKey(fresh -> {
            assertThat(map.weakCount(fresh)).isZero();
            map.pull();
            map.local().close();
        });

        Await.collected(key);
        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void aViewStillCountsAKeyAfterItWasRemovedAtZero() {
        map.weakAdd("a", 1);
        map.merge();
        map.strongAdd("a", -1);
        IntStream.range(0, 5000).forEach(key -> map.strongAdd(key, 0));

        map.weakAdd("a", 5);
        map.merge();

        assertThat(map.weakCount("a")).isEqualTo(5);
        assertThat(map.snapshot()).containsOnly(entry("a", 5L));
    }

    private static Reference<Object> useFreshKey(Consumer<Object> use) {
        Object key = new Object();
        use.accept(key);
        return new WeakReference<>(key);
    }
}
