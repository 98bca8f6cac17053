package io.mdt.jmh.run;

import java.util.Locale;
import org.openjdk.jmh.results.RunResult;

/** Operations per microsecond, of all threads together. */
public record Throughput(double perMicrosecond) {
    /** Reads a JMH result as the median of its iterations, which one disturbed iteration of a short run cannot skew. */
    public static Throughput of(RunResult result) {
        return new Throughput(result.getPrimaryResult().getStatistics().getPercentile(50));
    }

    /** Returns how many times as fast as {@code other} this is. */
    public double ratioTo(Throughput other) {
        return perMicrosecond / other.perMicrosecond;
    }

    /** Returns the figure with one decimal, the same in every locale. */
    public String format() {
        return String.format(Locale.ROOT, "%,.1f", perMicrosecond);
    }
}
