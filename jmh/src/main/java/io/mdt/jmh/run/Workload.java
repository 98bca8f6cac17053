package io.mdt.jmh.run;

import io.mdt.jmh.workload.AbstractBenchmark;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A benchmark with a value for each of its parameters but the contender. */
public record Workload(Class<? extends AbstractBenchmark> benchmark, Map<String, Integer> parameters) {
    private static final String INTERVAL = "interval";

    public Workload {
        parameters = Map.copyOf(parameters);
    }

    public static Workload of(Class<? extends AbstractBenchmark> benchmark) {
        return new Workload(benchmark, Map.of());
    }

    /** Returns this workload with a merge interval. */
    public Workload every(int interval) {
        return with(INTERVAL, interval);
    }

    /** Returns this workload with a value for one more parameter. */
    public Workload with(String parameter, int value) {
        Map<String, Integer> extended = new HashMap<>(parameters);
        extended.put(parameter, value);
        return new Workload(benchmark, extended);
    }

    /** Returns the merge interval, which a workload of strong operations lacks. */
    public Optional<Integer> interval() {
        return Optional.ofNullable(parameters.get(INTERVAL));
    }
}
