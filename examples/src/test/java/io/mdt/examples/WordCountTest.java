package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WordCountTest {
    @Test
    void countsEveryWordOnce() throws Exception {
        assertThat(Console.linesPrintedBy(WordCount::main)).containsExactly("{merge=3, pull=1, then=2}");
    }
}
