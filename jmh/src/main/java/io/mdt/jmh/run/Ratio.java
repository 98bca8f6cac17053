package io.mdt.jmh.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/**
 * Our throughput over the rival's in a duel: the geometric mean, and its 95 % confidence interval. A fork's iterations
 * resemble one another, so each fork counts as one sample. With fewer than three, the interval's ends are NaN.
 */
public record Ratio(double mean, double low, double high) {
    private static final String COUNTER = "ratio";
    private static final double CONFIDENCE = 0.95;

    /** Returns the ratio, if the result is that of a duel. */
    static Optional<Ratio> of(RunResult result) {
        return result.getSecondaryResults().containsKey(COUNTER)
                ? Optional.of(ofForks(result.getBenchmarkResults().stream()
                        .map(Ratio::iterationsOf)
                        .toList()))
                : Optional.empty();
    }

    /** Takes the ratios of each fork's iterations. */
    static Ratio ofForks(List<List<Double>> forks) {
        ListStatistics logs = new ListStatistics();
        for (List<Double> fork : forks) {
            logs.addValue(fork.stream().mapToDouble(Math::log).average().orElseThrow());
        }
        double mean = logs.getMean();
        double error = logs.getMeanErrorAt(CONFIDENCE);
        return new Ratio(Math.exp(mean), Math.exp(mean - error), Math.exp(mean + error));
    }

    private static List<Double> iterationsOf(BenchmarkResult fork) {
        return fork.getIterationResults().stream()
                .map(iteration -> requireNonNull(iteration.getSecondaryResults().get(COUNTER))
                        .getScore())
                .toList();
    }
}
