package io.mdt.jmh.run;

import java.util.Optional;
import java.util.OptionalDouble;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/**
 * What the suite reads from the result of a trial.
 *
 * @param error JMH's error of the mean: half the width of its 99.9 % confidence interval
 * @param bytesPerOperation what JMH's allocation profiler found, if it ran
 * @param overshoot the most by which any race passed its target; only a race has one
 * @param ratio only a duel has one
 */
public record Measurement(
        Throughput mean,
        double error,
        OptionalDouble bytesPerOperation,
        OptionalDouble overshoot,
        Optional<Ratio> ratio) {
    public static Measurement of(RunResult result) {
        Result<?> primary = result.getPrimaryResult();
        Result<?> allocation = result.getSecondaryResults().get("gc.alloc.rate.norm");
        Result<?> overshoot = result.getSecondaryResults().get("overshoot");
        return new Measurement(
                new Throughput(primary.getScore()),
                primary.getScoreError(),
                allocation == null ? OptionalDouble.empty() : OptionalDouble.of(allocation.getScore()),
                overshoot == null
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(overshoot.getStatistics().getMax()),
                Ratio.of(result));
    }
}
