package io.mdt.jmh.programs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClassFileTextTest {
    @Test
    void theTextIsSoManyRealWords() throws IOException {
        List<String> words = List.of(new String(ClassFileText.read(50_000), ISO_8859_1).split(" ", -1));

        assertThat(words).hasSize(50_001).contains("java", "lang", "Object").endsWith("");
        assertThat(words.subList(0, 50_000)).allMatch(word -> word.matches("[A-Za-z]+"));
    }
}
