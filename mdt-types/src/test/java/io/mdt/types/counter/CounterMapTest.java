package io.mdt.types.counter;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CounterMapTest {
    private final CounterMap<String> map = CounterMap.create();

    @Test
    void aNullIsRefusedAndChangesNothing() {
        CounterMap.View<String> view = map.local();

        assertRefusesNull("policy", () -> CounterMap.create(null));
        assertRefusesNull("key", () -> map.weakIncrement(null));
        assertRefusesNull("key", () -> map.weakAdd(null, 1));
        assertRefusesNull("key", () -> map.weakCount(null));
        assertRefusesNull("key", () -> map.strongAdd(null, 1));
        assertRefusesNull("key", () -> map.strongCount(null));
        assertRefusesNull("key", () -> map.count(null));
        assertRefusesNull("key", () -> map.remove(null));
        assertRefusesNull("key", () -> view.weakIncrement(null));
        assertRefusesNull("key", () -> view.weakAdd(null, 1));
        assertRefusesNull("key", () -> view.weakCount(null));
        assertRefusesNull("key", () -> view.strongAdd(null, 1));
        assertRefusesNull("key", () -> view.strongCount(null));

        assertThat(view.hasPending()).isFalse();
        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void countsGoBelowZeroAndWrap() {
        map.weakAdd("debt", -3);
        map.weakAdd("wrapped", Long.MAX_VALUE);
        map.weakIncrement("wrapped");

        assertThat(map.strongAdd("debt", -4)).isEqualTo(-4);
        assertThat(map.strongCount("debt")).isEqualTo(-7);
        assertThat(map.snapshot()).containsOnly(entry("debt", -7L), entry("wrapped", Long.MIN_VALUE));
    }

    @Test
    void aSnapshotLeavesOutKeysAtZero() {
        map.weakAdd("nothing", 0);
        map.strongAdd("cancelled", 2);
        map.weakAdd("cancelled", -2);
        map.weakIncrement("kept");

        assertThat(map.weakCount("read")).isZero();
        assertThat(map.snapshot()).containsOnly(entry("kept", 1L));
    }

    @Test
    void aSnapshotIsImmutable() {
        map.weakIncrement("a");
        Map<String, Long> snapshot = map.snapshot();

        map.strongAdd("a", 1);
        Map<String, Long> last = map.snapshotThenReset();
        map.strongAdd("a", 5);

        assertThat(snapshot).containsOnly(entry("a", 1L));
        assertThat(last).containsOnly(entry("a", 2L));
        assertThatThrownBy(snapshot::clear).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(last::clear).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void aViewTakesItsSnapshotOfAKeyAtItsFirstUseAndWhenItPulls() {
        CounterMap.View<String> view = map.newView();
        view.weakIncrement("early");
        map.strongAdd("early", 10);
        map.strongAdd("late", 10);

        assertThat(view.weakCount("early")).isEqualTo(1);
        assertThat(view.weakCount("late")).isEqualTo(10);
        view.pull();
        assertThat(view.weakCount("early")).isEqualTo(11);
        assertThat(map.strongCount("early")).isEqualTo(10);
    }

    @Test
    void mergeAllChangesNoWeakCountHoweverManyKeysAViewKnows() {
        IntStream.range(0, 500).forEach(number -> map.weakIncrement("key" + number));
        map.strongAdd("key7", 10);

        map.mergeAll();
        map.mergeAll();

        assertThat(map.weakCount("key7")).isEqualTo(1);
        assertThat(map.strongCount("key7")).isEqualTo(11);
    }

    @Test
    void aPullThatForgetsKeysKeepsThePendingUpdates() {
        IntStream.range(0, 500).forEach(number -> map.weakIncrement("key" + number));
        map.mergeAll();
        map.weakAdd("key7", 2);
        map.strongAdd("key7", 10);

        map.pull();

        assertThat(map.weakCount("key7")).isEqualTo(13);
        assertThat(map.snapshot()).hasSize(500).containsEntry("key7", 13L);
    }

    @Test
    void aGrowingViewKeepsItsSnapshotsAndMergesEachUpdateOnce() {
        map.strongAdd("a", 100);
        map.weakAdd("a", 10);
        map.mergeAll();
        map.weakAdd("a", 1);
        map.strongAdd("a", 1000);

        IntStream.range(0, 5000).forEach(other -> map.weakAdd("key" + other, 0));

        assertThat(map.weakCount("a")).isEqualTo(111);
        assertThat(map.snapshot()).containsOnly(entry("a", 1111L));
    }

    @Test
    void aResetMakesEveryViewForgetItsSnapshots() {
        CounterMap.View<String> untied = map.newView();
        try (Worker idle = new Worker()) {
            map.weakIncrement("a");
            untied.weakIncrement("a");
            idle.run(() -> map.weakIncrement("a"));

            assertThat(map.snapshotThenReset()).containsOnly(entry("a", 3L));

            assertThat(map.weakCount("a")).isZero();
            assertThat(untied.strongCount("a")).isZero();
            assertThat(untied.weakCount("a")).isZero();
            assertThat(idle.call(() -> map.weakCount("a"))).isZero();
        }
    }

    @Test
    void removeTakesOneKeyFromEveryView() {
        CounterMap.View<String> untied = map.newView();
        untied.weakAdd("a", 2);
        map.weakAdd("a", 3);
        map.weakAdd("b", 7);
        assertThat(map.count("a")).isEqualTo(5);

        assertThat(map.remove("a")).isEqualTo(5);

        assertThat(map.remove("a")).isZero();
        assertThat(untied.weakCount("a")).isZero();
        assertThat(map.weakCount("a")).isZero();
        assertThat(map).hasToString("CounterMap[mergedKeys=1]");
        untied.weakIncrement("a");
        assertThat(map.snapshot()).containsOnly(entry("a", 1L), entry("b", 7L));
    }

    @Test
    void discardDropsOnlyWhatIsPending() {
        CounterMap.View<String> view = map.newView();
        view.weakAdd("a", 5);
        map.mergeAll();
        view.weakAdd("a", 2);

        view.discard();

        assertThat(view.hasPending()).isFalse();
        assertThat(view.weakCount("a")).isEqualTo(5);
        assertThat(map.snapshot()).containsOnly(entry("a", 5L));
    }

    @Test
    void aClosedViewOnlyReads() {
        CounterMap.View<String> view = map.newView();
        view.weakIncrement("a");
        view.close();

        assertThatIllegalStateException().isThrownBy(() -> view.weakIncrement("a"));
        assertThatIllegalStateException().isThrownBy(() -> view.strongAdd("a", 1));
        assertThatIllegalStateException().isThrownBy(view::discard);
        assertThat(view.weakCount("a")).isEqualTo(1);
        assertThat(view.strongCount("a")).isEqualTo(1);
    }

    @Test
    void toStringCountsTheMergedKeysThatAreNotAtZero() {
        map.strongAdd("a", 1);
        map.strongAdd("b", 1);
        map.strongAdd("b", -1);
        map.weakIncrement("c");

        assertThat(map).hasToString("CounterMap[mergedKeys=1]");
        map.snapshotThenReset();
        assertThat(map).hasToString("CounterMap[mergedKeys=0]");
    }

    @Test
    void aWeakUpdateOfAKnownKeyAllocatesNothing() {
        List<String> keys =
                IntStream.range(0, 100).mapToObj(number -> "key" + number).toList();
        int updates = 100_000;

        long bytes = Allocation.bytesOfRepeating(() -> {
            for (int update = 0; update < updates; update++) {
                map.weakIncrement(keys.get(update % keys.size()));
            }
        });

        assertThat(bytes).isLessThan(updates / 10);
    }

    @ParameterizedTest
    @MethodSource("policies")
    void eachUpdateIsInExactlyOneResultOfRacingResets(MergePolicy policy) {
        CounterMap<Integer> counts = CounterMap.create(policy);
        Map<Integer, Long> drained = new HashMap<>();
        Runnable drain = () -> {
            drained.merge(7, counts.remove(7), Long::sum);
            counts.snapshotThenReset().forEach((key, count) -> drained.merge(key, count, Long::sum));
        };

        Race.against(drain, thread -> {
            for (int update = 0; update < 60_000; update++) {
                if (update % 7 == 0) {
                    counts.strongAdd(update % 200, 1);
                } else {
                    counts.weakIncrement(update % 200);
                }
            }
        });
        drain.run();

        assertThat(drained).hasSize(200);
        assertThat(drained.values()).containsOnly(Race.THREADS * 300L);
    }

    static List<MergePolicy> policies() {
        return List.of(
                MergePolicy.manual(),
                MergePolicy.every(30),
                MergePolicy.within(Duration.ofMillis(1)),
                MergePolicy.every(30).withSharedViews());
    }

    @Test
    void aForeignMergeTakesAPrefixOfTheUpdatesAcrossKeys() {
        CounterMap<Integer> counts = CounterMap.create();
        int keys = 50;
        Runnable check = () -> {
            Map<Integer, Long> snapshot = counts.snapshot();
            long updates = snapshot.values().stream().mapToLong(Long::longValue).sum();
            for (int key = 0; key < keys; key++) {
                assertThat(snapshot.getOrDefault(key, 0L)).isEqualTo(updates / keys + (key < updates % keys ? 1 : 0));
            }
        };

        Race.against(check, 1, thread -> {
            for (int update = 0; update < 2_000_000; update++) {
                counts.weakIncrement(update % keys);
            }
        });
    }
}
