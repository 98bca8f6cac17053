package io.mdt.jmh.programs;

import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The percentiles of one iteration's latencies. JMH prints the sum over the iterations, and the suite their mean. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class Latency {
    /** One worker writes it in a round. JMH's thread uses it between rounds, ordered by the pool's hand-over. */
    final Histogram nanos = new Histogram(3);

    @Setup(Level.Iteration)
    public void reset() {
        nanos.reset();
    }

    public double medianMicros() {
        return nanos.getValueAtPercentile(50) / 1000.0;
    }

    public double p99Micros() {
        return nanos.getValueAtPercentile(99) / 1000.0;
    }

    public double p999Micros() {
        return nanos.getValueAtPercentile(99.9) / 1000.0;
    }
}
