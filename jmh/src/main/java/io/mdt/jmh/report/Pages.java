package io.mdt.jmh.report;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes a run into the README, the page of benchmarks, and the pages of the optional modules. In a page, the lines from {@code <!-- begin NAME -->}
 * to {@code <!-- end -->} are replaced, and so is each chart that it shows.
 */
public final class Pages {
    private static final Pattern BLOCK = Pattern.compile("(<!-- begin (\\w+) -->\\R).*?(<!-- end -->)", Pattern.DOTALL);
    private static final Pattern CHART = Pattern.compile("]\\(charts/([^)]+)\\)");
    private static final String PROGRAMS = "programs";
    private static final String MEMORY = "memory";

    /** The sections that stand, each with its host, in their subjects' pages. They can be published alone. */
    public static final Map<String, String> OWN_PAGES = Map.of(
            "keyed",
            "docs/reference/runtime.md",
            "cluster",
            "docs/guide/cluster.md",
            "ratis",
            "docs/guide/replicas.md");

    private Pages() {}

    /**
     * Rewrites the pages of the project at {@code root}, with the charts that {@link Report} wrote to {@code run}.
     *
     * @throws IllegalArgumentException if a row was not measured or a block is unknown, and then it changes nothing
     */
    public static void publish(List<Section> sections, Results results, Path run, Path root) throws IOException {
        List<Section> common = sections.stream()
                .filter(section -> !OWN_PAGES.containsKey(section.name()))
                .toList();
        Map<String, String> blocks = new HashMap<>(blocks(common, results));
        List<String> pages =
                new ArrayList<>(common.isEmpty() ? List.of() : List.of("README.md", "docs/reference/benchmarks.md"));
        for (Section section : sections) {
            if (OWN_PAGES.containsKey(section.name())) {
                String table = Tables.comparisons(section.rowsOf(Comparison.class), results);
                blocks.put(section.name(), blocks.get("host") + "\n" + table);
                pages.add(OWN_PAGES.get(section.name()));
            }
        }
        Map<Path, String> files = new HashMap<>();
        for (Path page : pages.stream().map(root::resolve).toList()) {
            String text = Files.readString(page);
            files.put(page, BLOCK.matcher(text).replaceAll(block -> filled(block, blocks)));
            for (MatchResult chart : CHART.matcher(text).results().toList()) {
                files.put(
                        page.resolveSibling("charts/" + chart.group(1)), Files.readString(run.resolve(chart.group(1))));
            }
        }
        for (Map.Entry<Path, String> file : files.entrySet()) {
            Files.writeString(file.getKey(), file.getValue());
        }
    }

    private static String filled(MatchResult block, Map<String, String> blocks) {
        String content = blocks.get(block.group(2));
        if (content == null) {
            throw new IllegalArgumentException("a page asks for an unknown block: " + block.group(2));
        }
        // Markdown ends a table only at an empty line.
        return Matcher.quoteReplacement(block.group(1) + content + "\n" + block.group(3));
    }

    private static Map<String, String> blocks(List<Section> sections, Results results) {
        List<Comparison> programs = rows(sections, PROGRAMS::equals, Comparison.class);
        List<Comparison> operations =
                rows(sections, name -> !Set.of(PROGRAMS, MEMORY).contains(name), Comparison.class);
        List<Comparison> headlines = programs.stream()
                .filter(row -> row.metric() == Metric.THROUGHPUT)
                .filter(row -> !row.bestRival(results).contender().endsWith(AbstractBenchmark.CEILING))
                .toList();
        return Map.of(
                "host",
                "Measured on " + results.origin() + ".\n",
                "headlines",
                Tables.ratios(headlines, results),
                PROGRAMS,
                Tables.comparisons(programs, results),
                "operations",
                Tables.comparisons(operations, results),
                MEMORY,
                Tables.comparisons(rows(sections, MEMORY::equals, Comparison.class), results),
                "costs",
                Tables.costs(rows(sections, name -> true, Cost.class), results));
    }

    private static <R extends Row> List<R> rows(List<Section> sections, Predicate<String> named, Class<R> kind) {
        return sections.stream()
                .filter(section -> named.test(section.name()))
                .flatMap(section -> section.rowsOf(kind).stream())
                .toList();
    }
}
