package io.mdt.jmh.report;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.run.Estimate;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** One row of a report: a trial of ours against the best of some others. */
public record Comparison(String title, Trial ours, List<Trial> rivals, Metric metric) implements Row {
    /** One run repeats itself better than the next run repeats it, so no error counts as less than this. */
    private static final double LEAST_NOISE = 0.1;

    public Comparison {
        if (rivals.isEmpty()) {
            throw new IllegalArgumentException("rivals must not be empty");
        }
        rivals = List.copyOf(rivals);
    }

    /** Returns a comparison of throughputs with every rival that the benchmark lists. */
    public static Comparison of(String title, Workload workload) {
        return new Comparison(title, new Trial(workload, AbstractBenchmark.MDT), workload.rivals(), Metric.THROUGHPUT);
    }

    /** Returns this comparison with another contender on our side. */
    public Comparison by(String contender) {
        return new Comparison(title, new Trial(ours.workload(), contender), rivals, metric);
    }

    /** Returns this comparison with another merge interval on our side. */
    public Comparison every(int interval) {
        return new Comparison(title, new Trial(ours.workload().every(interval), ours.contender()), rivals, metric);
    }

    /** Returns this comparison with the named contenders on the other side, which the title must say. */
    public Comparison against(String... contenders) {
        List<Trial> named = Stream.of(contenders)
                .map(contender -> new Trial(ours.workload(), contender))
                .toList();
        return new Comparison(title, ours, named, metric);
    }

    /** Returns this comparison by another metric. */
    public Comparison measuring(Metric other) {
        return new Comparison(title, ours, rivals, other);
    }

    @Override
    public List<Trial> trials() {
        return Stream.concat(Stream.of(ours), rivals.stream()).toList();
    }

    Trial bestRival(Results results) {
        Comparator<Trial> byMean =
                Comparator.comparingDouble(rival -> results.of(rival, metric).mean());
        return metric == Metric.THROUGHPUT ? Collections.max(rivals, byMean) : Collections.min(rivals, byMean);
    }

    /** Returns how many times as good as the best rival we are: below 1 where we lose. */
    Estimate ratio(Results results) {
        Estimate our = results.of(ours, metric);
        Estimate their = results.of(bestRival(results), metric);
        return metric == Metric.THROUGHPUT ? our.over(their) : their.over(our);
    }

    /** Shows two digits of the ratio, behind a tilde if the noise leaves open who leads. */
    String formatRatio(Results results) {
        Estimate ratio = ratio(results);
        if (!ratio.isTelling()) {
            return "too noisy";
        }
        boolean withinNoise = Math.abs(ratio.mean() - 1) <= Math.max(ratio.error(), LEAST_NOISE);
        int decimals = Math.max(0, 1 - (int) Math.floor(Math.log10(ratio.mean())));
        return String.format(Locale.ROOT, "%s%,." + decimals + "f", withinNoise ? "~" : "", ratio.mean());
    }
}
