package io.mdt.types.lincheck;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import io.vavr.collection.HashMap;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Exact reads, resets and removals take effect at one instant. */
@Tag(ModelChecker.TAG)
@Tag("thorough")
class CounterMapRacesTest {
    private static final String ADD_A = "weakAdd(a, 1)";
    private static final String ADD_B = "weakAdd(b, 10)";
    private static final String REMOVE_A = "remove(a)";
    private static final String RESET = "snapshotThenReset()";

    @Test
    void everyReadCountsEachUpdateOnce() {
        new CountingCheck(DataType.COUNTER_MAP, Subject::exactCount).check();
    }

    @Test
    void strongOperationsAreLinearizable() {
        withReset()
                .update(
                        "strongAdd(a, 1)",
                        (map, view) -> view.strongAdd("a", 1),
                        counts -> counts.getOrElse("a", 0L) + 1,
                        counts -> add(counts, "a", 1))
                .read("strongCount(a)", map -> map.strongCount("a"), counts -> counts.getOrElse("a", 0L))
                .check();
    }

    @Test
    void anUpdateIsInExactlyOneResultOfSnapshotThenReset() {
        withReset()
                .update(ADD_A, (map, view) -> view.weakAdd("a", 1), counts -> add(counts, "a", 1))
                .update(ADD_B, (map, view) -> view.weakAdd("b", 10), counts -> add(counts, "b", 10))
                .update(
                        REMOVE_A,
                        (map, view) -> map.remove("a"),
                        counts -> counts.getOrElse("a", 0L),
                        counts -> counts.remove("a"))
                .withMerges()
                .race(List.of(ADD_A), List.of(ADD_A, ADD_A), List.of(REMOVE_A))
                .race(List.of(ADD_A), List.of(ADD_A), List.of(RESET))
                .race(List.of(ADD_A), List.of(ADD_B), List.of(RESET, RESET))
                .race(List.of(ADD_A), List.of(ADD_A, "merge()"), List.of(RESET))
                .checkPickedRaces();
    }

    private static Specification<CounterMap<String>, CounterMap.View<String>, HashMap<String, Long>> withReset() {
        return new Specification<>(() -> CounterMap.<String>create(), HashMap.<String, Long>empty())
                .update(RESET, (map, view) -> map.snapshotThenReset(), HashMap::toJavaMap, counts -> HashMap.empty())
                .audit("snapshot()", CounterMap::snapshot, HashMap::toJavaMap);
    }

    private static HashMap<String, Long> add(HashMap<String, Long> counts, String key, long amount) {
        return counts.put(key, amount, Long::sum);
    }
}
