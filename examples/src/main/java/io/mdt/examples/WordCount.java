package io.mdt.examples;

import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.stage.Pipeline;
import io.mdt.runtime.stage.Stage;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A parallel stage splits lines into words, and a serial one counts them in a map that is not thread-safe. */
public final class WordCount {
    private WordCount() {}

    public static void main(String[] args) throws InterruptedException {
        Map<String, Integer> counts = new TreeMap<>();
        Stage.Sink<String> count = words -> words.forEach(word -> counts.merge(word, 1, Integer::sum));
        try (KeyedExecutor pool = KeyedExecutor.builder().build();
                Pipeline<String> lines = Pipeline.<String>builder(pool)
                        .then(Stage.parallel("split"), WordCount::split)
                        .end(Stage.serial("count").capacity(256), count)) {
            lines.put("pull then merge");
            lines.put("merge then merge");
        }
        System.out.println(counts); // {merge=3, pull=1, then=2}
    }

    private static void split(List<String> lines, Consumer<String> emit) {
        for (String line : lines) {
            List.of(line.split(" ", -1)).forEach(emit);
        }
    }
}
