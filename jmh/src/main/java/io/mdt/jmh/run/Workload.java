package io.mdt.jmh.run;

import io.mdt.jmh.workload.AbstractBenchmark;
import io.mdt.jmh.workload.RaceBenchmark;
import io.mdt.jmh.workload.SearchBenchmark;
import io.mdt.jmh.workload.VirtualThreadsBenchmark;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A benchmark with a value for each of its parameters but the contender.
 *
 * @param threads the threads that JMH starts: one for a benchmark that starts its own
 */
public record Workload(Class<? extends AbstractBenchmark> benchmark, int threads, Map<String, Integer> parameters) {
    public static final int DEFAULT_THREADS = 2;

    private static final String INTERVAL = "interval";
    private static final Set<Class<?>> WHOLE_PROGRAMS =
            Set.of(RaceBenchmark.class, SearchBenchmark.class, VirtualThreadsBenchmark.class);

    public Workload {
        parameters = Map.copyOf(parameters);
    }

    public static Workload of(Class<? extends AbstractBenchmark> benchmark) {
        return new Workload(benchmark, DEFAULT_THREADS, Map.of());
    }

    /** Returns this workload on another number of threads. */
    public Workload on(int threads) {
        return new Workload(benchmark, threads, parameters);
    }

    /** Returns this workload with a merge interval. */
    public Workload every(int interval) {
        return with(INTERVAL, interval);
    }

    /** Returns this workload with a value for one more parameter. */
    public Workload with(String parameter, int value) {
        Map<String, Integer> extended = new HashMap<>(parameters);
        extended.put(parameter, value);
        return new Workload(benchmark, threads, extended);
    }

    /** Returns the merge interval, which a workload of strong operations lacks. */
    public Optional<Integer> interval() {
        return Optional.ofNullable(parameters.get(INTERVAL));
    }

    /** Returns whether one call of the benchmark runs a program from start to end, which may take seconds. */
    public boolean isWholeProgram() {
        return WHOLE_PROGRAMS.contains(benchmark);
    }

    /** Returns whether this JDK can run the benchmark. */
    public boolean isSupported() {
        return benchmark != VirtualThreadsBenchmark.class || VirtualThreadsBenchmark.isSupported();
    }
}
