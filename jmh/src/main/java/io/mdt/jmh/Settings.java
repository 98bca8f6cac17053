package io.mdt.jmh;

import static java.util.stream.Collectors.joining;

import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Effort;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * What the {@code bench.*} system properties ask of the suite.
 *
 * @param filter selects the rows in whose "section: row title" it is found
 * @param threadCounts the thread counts of the sweeps
 * @param publish whether to write the last run into the docs, rather than to run
 */
record Settings(Pattern filter, List<Integer> threadCounts, Effort effort, Path out, boolean publish) {
    private static final int MOST_THREADS = 9999;

    /**
     * Reads the settings. A property that is absent or blank, as Maven passes it, has its default.
     *
     * @throws IllegalArgumentException if a value is wrong, with a message for the user
     */
    static Settings from(Properties properties, int cores) {
        Function<String, Optional<String>> property =
                name -> Optional.ofNullable(properties.getProperty(name)).filter(value -> !value.isBlank());
        return new Settings(
                parseFilter(property.apply("bench.filter").orElse("")),
                property.apply("bench.threads").map(Settings::parseThreads).orElseGet(() -> doublingUpTo(2 * cores)),
                property.apply("bench.effort").map(Settings::parseEffort).orElse(Effort.QUICK),
                Path.of(property.apply("bench.out").orElse("target/benchmarks")),
                property.apply("bench.publish").map(Settings::parsePublish).orElse(false));
    }

    /**
     * Returns the sections that have rows which match the filter, with those rows only.
     *
     * @throws IllegalArgumentException if no row matches
     */
    List<Section> sections() {
        List<Section> all = Sections.all(effort, threadCounts);
        List<Section> selected = all.stream()
                .map(section -> section.keeping(
                        row -> filter.matcher(section.nameOf(row)).find()))
                .filter(section -> !section.rows().isEmpty())
                .toList();
        if (selected.isEmpty()) {
            throw new IllegalArgumentException(all.stream()
                    .flatMap(section -> section.rows().stream().map(section::nameOf))
                    .collect(joining("\n  ", "bench.filter \"" + filter + "\" matches none of the rows:\n  ", "")));
        }
        return selected;
    }

    String describe() {
        String threads = threadCounts.stream().map(String::valueOf).collect(joining(","));
        String filtered = filter.pattern().isEmpty() ? "" : ", filter `" + filter + "`";
        return "effort " + effort.label() + ", sweeps on " + threads + " threads" + filtered;
    }

    private static Pattern parseFilter(String value) {
        try {
            return Pattern.compile(value);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("bench.filter must be a regular expression: " + e.getMessage(), e);
        }
    }

    private static List<Integer> parseThreads(String value) {
        List<String> counts = Stream.of(value.split(",", -1)).map(String::strip).toList();
        if (!counts.stream().allMatch(count -> count.matches("[1-9][0-9]{0,3}"))) {
            throw new IllegalArgumentException(
                    "bench.threads must list numbers from 1 to " + MOST_THREADS + ", such as 1,2,4, but is: " + value);
        }
        return counts.stream().map(Integer::valueOf).distinct().sorted().toList();
    }

    private static Effort parseEffort(String value) {
        return Stream.of(Effort.values())
                .filter(effort -> effort.label().equals(value))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("bench.effort must be quick or full, but is: " + value));
    }

    private static boolean parsePublish(String value) {
        if (!value.matches("true|false")) {
            throw new IllegalArgumentException("bench.publish must be true or false, but is: " + value);
        }
        return Boolean.parseBoolean(value);
    }

    private static List<Integer> doublingUpTo(int most) {
        return Stream.concat(Stream.iterate(1, count -> count < most, count -> 2 * count), Stream.of(most))
                .toList();
    }
}
