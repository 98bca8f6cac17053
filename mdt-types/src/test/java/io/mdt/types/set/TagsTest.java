package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagsTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 7, 1L << 40})
    void theTrieHoldsWhatASortedSetDoes(long longestGap) {
        Random random = new Random(1);
        NavigableSet<Long> expected = new TreeSet<>();
        Tags tags = null;
        long newest = 0;
        for (int step = 0; step < 1_000; step++) {
            newest += 1 + random.nextLong(longestGap);
            tags = tags == null ? new Tags(newest) : tags.plus(newest);
            expected.add(newest);

            long version = random.nextInt(50) == 0 ? random.nextLong(newest + 1) : 0;
            long excluded = expected.ceiling(random.nextLong(newest + 1)) - random.nextInt(2);
            tags = tags.above(version, excluded);
            expected.removeIf(tag -> tag <= version || tag == excluded);

            assertThat(newestFirst(tags)).isEqualTo(List.copyOf(expected.descendingSet()));
        }
    }

    private static List<Long> newestFirst(Tags tags) {
        List<Long> all = new ArrayList<>();
        for (Tags rest = tags; rest != null; rest = rest.above(0, rest.newest)) {
            all.add(rest.newest);
        }
        return all;
    }
}
