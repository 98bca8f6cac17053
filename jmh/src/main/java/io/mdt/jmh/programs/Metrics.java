package io.mdt.jmh.programs;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.value.Accumulator;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;

/** A server's metrics: a count of requests by their tags, and a histogram of their latencies with two digits. */
interface Metrics {
    String PRIVATE_VIEWS = "MDT on private views";
    String MICROMETER = "Micrometer";
    String ADDERS = "adders and a Recorder";
    long HIGHEST_MICROS = 60_000_000;
    int DIGITS = 2;

    record Tags(String route, String method, int status) {}

    /**
     * What a scrape exports.
     *
     * @param latencies how many were recorded since the start
     */
    record Scrape(Map<Tags, Long> counts, long latencies, double p99Micros) {}

    void record(Tags tags, long micros);

    /** For one thread at a time. */
    Scrape scrape();

    static Metrics of(String contender) {
        return switch (contender) {
            case AbstractBenchmark.MDT -> new OnViews(MergePolicy.shared());
            case PRIVATE_VIEWS -> new OnViews();
            case ADDERS -> new OnAdders();
            case MICROMETER -> new OnMicrometer();
            default -> throw AbstractBenchmark.unknown(contender);
        };
    }

    private static <V> Map<Tags, Long> read(Map<Tags, V> counters, ToLongFunction<V> count) {
        Map<Tags, Long> counts = new HashMap<>();
        counters.forEach((tags, counter) -> counts.put(tags, count.applyAsLong(counter)));
        return counts;
    }

    /** The scrape is the only merge. */
    final class OnViews implements Metrics {
        private final CounterMap<Tags> counts;
        private final Accumulator<Histogram> latencies;
        private long scraped;

        /** Names no policy, and so measures what a user gets by default. */
        OnViews() {
            counts = CounterMap.create();
            latencies = Accumulator.create(() -> new Histogram(HIGHEST_MICROS, DIGITS), Histogram::add);
        }

        OnViews(MergePolicy policy) {
            counts = CounterMap.create(policy);
            latencies = Accumulator.create(() -> new Histogram(HIGHEST_MICROS, DIGITS), Histogram::add, policy);
        }

        @Override
        public void record(Tags tags, long micros) {
            counts.weakIncrement(tags);
            latencies.weakUpdate(histogram -> histogram.recordValue(micros));
        }

        @Override
        public Scrape scrape() {
            Histogram interval = latencies.snapshotThenReset();
            scraped += interval.getTotalCount();
            return new Scrape(counts.snapshot(), scraped, (double) interval.getValueAtPercentile(99));
        }
    }

    /** The recorder has a fixed range, so it need not allow for resizing, and it recycles its histograms. */
    final class OnAdders implements Metrics {
        private final Map<Tags, LongAdder> counts = new ConcurrentHashMap<>();
        private final Recorder latencies = new Recorder(HIGHEST_MICROS, DIGITS);
        private Histogram interval = latencies.getIntervalHistogram();
        private long scraped;

        @Override
        public void record(Tags tags, long micros) {
            Maps.valueOf(counts, tags, absent -> new LongAdder()).increment();
            latencies.recordValue(micros);
        }

        @Override
        public Scrape scrape() {
            interval = latencies.getIntervalHistogram(interval);
            scraped += interval.getTotalCount();
            return new Scrape(read(counts, LongAdder::sum), scraped, (double) interval.getValueAtPercentile(99));
        }
    }

    /** The counters are kept by their tags, which is much faster than asking the registry for each request. */
    final class OnMicrometer implements Metrics {
        private final MeterRegistry registry = new SimpleMeterRegistry();
        private final Map<Tags, Counter> counts = new ConcurrentHashMap<>();
        private final Function<Tags, Counter> register = this::register;
        private final Timer latencies = Timer.builder("latency")
                .publishPercentiles(0.99)
                .percentilePrecision(DIGITS)
                .register(registry);

        @Override
        public void record(Tags tags, long micros) {
            Maps.valueOf(counts, tags, register).increment();
            latencies.record(micros, MICROSECONDS);
        }

        @Override
        public Scrape scrape() {
            HistogramSnapshot snapshot = latencies.takeSnapshot();
            return new Scrape(
                    read(counts, counter -> (long) counter.count()),
                    snapshot.count(),
                    snapshot.percentileValues()[0].value(MICROSECONDS));
        }

        private Counter register(Tags tags) {
            String status = String.valueOf(tags.status());
            return registry.counter("requests", "route", tags.route(), "method", tags.method(), "status", status);
        }
    }
}
