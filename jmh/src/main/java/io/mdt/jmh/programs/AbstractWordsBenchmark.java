package io.mdt.jmh.programs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Workers go through a million words of {@link ClassFileText}, each a new {@code String}. An operation is one word. */
public abstract class AbstractWordsBenchmark extends AbstractProgramBenchmark {
    static final int WORDS = 1_000_000;

    /** The number of words. */
    @Param("" + WORDS)
    public int size;

    private final Map<String, Long> expected = new HashMap<>();
    private byte[] text;

    @Setup
    public void readText() throws IOException {
        text = ClassFileText.read(size);
        forEachWord(0, text.length, word -> expected.merge(word, 1L, Long::sum));
    }

    final void checkCounts(ToLongFunction<String> counted) {
        expected.forEach((word, count) -> checkTotal(word, count, counted.applyAsLong(word)));
    }

    final void countInParallel(IntFunction<Consumer<String>> counterOf)
            throws InterruptedException, ExecutionException {
        long words =
                sumOverWorkers(worker -> forEachWord(startOf(worker), startOf(worker + 1), counterOf.apply(worker)));
        checkTotal("words", size, words);
    }

    /** Returns where a worker's part of the text begins, which is at a word. */
    private int startOf(int worker) {
        int start = (int) ((long) text.length * worker / workers);
        while (start > 0 && text[start - 1] != ' ') {
            start++;
        }
        return start;
    }

    private long forEachWord(int from, int to, Consumer<String> action) {
        long words = 0;
        int start = from;
        for (int index = from; index < to; index++) {
            if (text[index] == ' ') {
                action.accept(new String(text, start, index - start, ISO_8859_1));
                start = index + 1;
                words++;
            }
        }
        return words;
    }
}
