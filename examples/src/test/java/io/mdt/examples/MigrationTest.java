package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MigrationTest {
    private final List<String> words =
            IntStream.range(0, 10_000).mapToObj(number -> "w" + number % 100).toList();

    @Test
    void bothCountersCountEveryLetter() {
        assertThat(Migration.lettersAfter(words))
                .isEqualTo(Migration.lettersBefore(words))
                .isEqualTo(29_000);
    }

    @Test
    void bothMapsCountEveryWord() {
        assertThat(Migration.countsAfter(words))
                .isEqualTo(Migration.countsBefore(words))
                .hasSize(100);
    }

    @Test
    void bothQueuesGiveTheFirstWords() {
        assertThat(Migration.batchAfter(words))
                .isEqualTo(Migration.batchBefore(words))
                .isEqualTo(words.subList(0, 256));
    }
}
