package io.mdt.jmh.run;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.Statistics;

/**
 * Our throughput over the rival's, in the iterations of a duel.
 *
 * @param error half the width of the mean's 99.9 % confidence interval, as JMH would give it
 * @param lowestFork the lowest mean of a fork. A fork's iterations resemble one another, which the error leaves out.
 */
public record Ratio(double mean, double error, double lowestFork, double highestFork) {
    private static final String COUNTER = "ratio";
    private static final double CONFIDENCE = 0.999;

    /** Returns the ratio, if the result is that of a duel. */
    static Optional<Ratio> of(RunResult result) {
        Result<?> counter = result.getSecondaryResults().get(COUNTER);
        if (counter == null) {
            return Optional.empty();
        }
        Statistics iterations = counter.getStatistics();
        DoubleSummaryStatistics forks = result.getBenchmarkResults().stream()
                .flatMap(fork -> Optional.ofNullable(fork.getSecondaryResults().get(COUNTER)).stream())
                .mapToDouble(ofFork -> ofFork.getStatistics().getMean())
                .summaryStatistics();
        return Optional.of(
                new Ratio(iterations.getMean(), iterations.getMeanErrorAt(CONFIDENCE), forks.getMin(), forks.getMax()));
    }
}
