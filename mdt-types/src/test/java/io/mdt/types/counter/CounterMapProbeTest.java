package io.mdt.types.counter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

/** A read keeps no hold of its argument, so a caller may change one key object from call to call. */
class CounterMapProbeTest {
    private final CounterMap<List<Integer>> map = CounterMap.create();
    private final List<Integer> probe = new ArrayList<>(List.of(0, 0));

    /** Many of these keys share a hash code, such as (0, 31) and (1, 0). */
    @Test
    void oneProbeReadsEveryKeysOwnCount() {
        for (int id = 0; id < 1_000; id++) {
            map.strongAdd(List.of(id / 100, id % 100), id);
        }
        for (ToLongFunction<List<Integer>> read :
                List.<ToLongFunction<List<Integer>>>of(map::weakCount, map::weakCount, map::strongCount)) {
            for (int id = 0; id < 1_000; id++) {
                assertThat(read.applyAsLong(probe(id / 100, id % 100))).isEqualTo(id);
            }
        }
    }

    @Test
    void anUpdateAfterAReadIsCreditedToItsOwnKey() {
        assertThat(map.weakCount(probe(1, 2))).isZero();
        map.weakIncrement(List.of(1, 2));
        probe(3, 4);

        assertThat(map.snapshot()).containsOnly(entry(List.of(1, 2), 1L));
    }

    @Test
    void aProbeStillTakesTheSnapshotOfAKeyThatTheMapHolds() {
        map.strongAdd(List.of(1, 2), 5);
        assertThat(map.weakCount(probe(1, 2))).isEqualTo(5);
        probe(3, 4);
        map.strongAdd(List.of(1, 2), 10);

        assertThat(map.weakCount(List.of(1, 2))).isEqualTo(5);
        map.pull();
        assertThat(map.weakCount(List.of(1, 2))).isEqualTo(15);
    }

    private List<Integer> probe(int first, int second) {
        probe.set(0, first);
        probe.set(1, second);
        return probe;
    }
}
