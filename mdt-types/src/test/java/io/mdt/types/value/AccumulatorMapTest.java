package io.mdt.types.value;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(booleans = {false, true})
class AccumulatorMapTest {
    private static final int POISON = -1;

    private final AccumulatorMap<Object, List<Integer>> map;

    AccumulatorMapTest(boolean shared) {
        MergePolicy policy = MergePolicy.every(1_000);
        map = AccumulatorMap.create(
                ArrayList::new, AccumulatorMapTest::addInto, shared ? policy.withSharedViews() : policy);
    }

    @Test
    void aNullIsRefusedAndChangesNothing() {
        assertRefusesNull("empty", () -> AccumulatorMap.create(null, AccumulatorMapTest::addInto));
        assertRefusesNull("addInto", () -> AccumulatorMap.create(ArrayList::new, null));
        assertRefusesNull("policy", () -> AccumulatorMap.create(ArrayList::new, AccumulatorMapTest::addInto, null));
        assertRefusesNull("key", () -> map.weakUpdate(null, add(1)));
        assertRefusesNull("update", () -> map.weakUpdate("a", null));
        assertRefusesNull("key", () -> map.local().weakUpdate(null, add(1)));
        assertRefusesNull(
                "empty",
                () -> AccumulatorMap.create(() -> null, AccumulatorMapTest::addInto)
                        .weakUpdate("a", add(1)));

        assertThat(map.snapshot()).isEmpty();
    }

    @Test
    void resultsHoldEveryViewsUpdatesAndShareNothingWithTheMap() {
        map.weakUpdate("a", add(1));
        map.merge();
        map.newView().weakUpdate("b", add(2));
        Worker.runAndDie(() -> map.weakUpdate("a", add(3)));

        Map<Object, List<Integer>> copy = map.snapshot();
        copy.get("a").add(98);
        Map<Object, List<Integer>> last = map.snapshotThenReset();
        last.get("b").add(99);
        map.weakUpdate("b", add(4));

        assertThat(map.snapshot()).containsOnly(entry("b", List.of(4)));
        assertThat(last).containsOnly(entry("a", List.of(1, 3)), entry("b", List.of(2, 99)));
    }

    @Test
    void aResetLetsGoOfAKeyThatAnIdleThreadUsed() {
        try (Worker idle = new Worker()) {
            Reference<Object> key = idle.call(() -> {
                Object fresh = new Object();
                map.weakUpdate(fresh, add(1));
                return new WeakReference<>(fresh);
            });

            assertThat(map.snapshotThenReset().size()).isEqualTo(1);

            Await.collected(key);
        }
    }

    @Test
    void aKeyThatFailsToMergeIsNamedAndCostsNoOther() {
        IntStream.range(0, 10).forEach(key -> map.weakUpdate(key, add(0)));
        map.merge();
        IntStream.range(0, 10).forEach(key -> map.weakUpdate(key, add(key == 4 ? POISON : 1)));

        assertThatThrownBy(map::snapshot)
                .isInstanceOf(ArithmeticException.class)
                .hasStackTraceContaining("key that cannot be merged: 4");

        assertThat(map.snapshot())
                .hasSize(10)
                .allSatisfy((key, values) -> assertThat(values).hasSize(key.equals(4) ? 1 : 2));
    }

    @Test
    void aLackOfMemoryAsAKeyIsMovedCostsNothing() {
        AtomicBoolean full = new AtomicBoolean();
        Object key = new Object() {
            @Override
            public int hashCode() {
                if (full.get()) {
                    throw new OutOfMemoryError("prepared");
                }
                return 5;
            }

            @Override
            public boolean equals(Object other) {
                return this == other;
            }
        };
        Worker.runAndDie(() -> List.of(1, key, 9).forEach(each -> map.weakUpdate(each, add(1))));

        full.set(true);
        assertThatThrownBy(map::snapshot).isInstanceOf(OutOfMemoryError.class);
        full.set(false);

        assertThat(map.snapshot().values()).hasSize(3).containsOnly(List.of(1));
    }

    @Test
    void anUpdateThatCallsBackIsRefused() {
        assertThatIllegalStateException().isThrownBy(() -> map.weakUpdate("a", values -> map.snapshot()));
    }

    @Test
    void eachUpdateIsInExactlyOneResultOfRacingResetsUnderItsOwnKey() {
        int each = 20_000;
        List<Integer> found = new ArrayList<>();
        Runnable drain = () -> map.snapshotThenReset().forEach((key, values) -> {
            assertThat(values).allMatch(value -> key.equals(value % 50));
            found.addAll(values);
        });

        Race.against(
                drain,
                thread -> IntStream.range(thread * each, (thread + 1) * each)
                        .forEach(value -> map.weakUpdate(value % 50, add(value))));
        drain.run();

        assertThat(found.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, Race.THREADS * each).boxed().toList());
    }

    private static Consumer<List<Integer>> add(int value) {
        return values -> values.add(value);
    }

    private static void addInto(List<Integer> target, List<Integer> source) {
        if (source.contains(POISON)) {
            throw new ArithmeticException();
        }
        target.addAll(source);
    }
}
