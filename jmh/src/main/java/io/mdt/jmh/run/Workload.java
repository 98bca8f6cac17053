package io.mdt.jmh.run;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.NeedsPostgres;
import io.mdt.jmh.common.NeedsVirtualThreads;
import io.mdt.testing.Postgres;
import io.mdt.testing.VirtualThreads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Threads;

/**
 * A benchmark with a value for each of its parameters but the contender.
 *
 * @param method the benchmark's method, or nothing if it has only one
 * @param threads the threads that JMH starts: one for a benchmark that starts its own
 */
public record Workload(
        Class<? extends AbstractBenchmark> benchmark, String method, int threads, Map<String, Integer> parameters) {
    private static final int DEFAULT_THREADS = 2;

    public Workload {
        parameters = Map.copyOf(parameters);
    }

    public static Workload of(Class<? extends AbstractBenchmark> benchmark) {
        Threads declared = benchmark.getAnnotation(Threads.class);
        return new Workload(benchmark, "", declared == null ? DEFAULT_THREADS : declared.value(), Map.of());
    }

    /** Returns this workload with one of its benchmark's methods picked. */
    public Workload calling(String method) {
        return new Workload(benchmark, method, threads, parameters);
    }

    /** Returns this workload on another number of threads. */
    public Workload on(int threads) {
        return new Workload(benchmark, method, threads, parameters);
    }

    /** Returns this workload with a merge interval. */
    public Workload every(int interval) {
        return with("interval", interval);
    }

    /** Returns this workload with a value for one more parameter. */
    public Workload with(String parameter, int value) {
        Map<String, Integer> extended = new HashMap<>(parameters);
        extended.put(parameter, value);
        return new Workload(benchmark, method, threads, extended);
    }

    /** Returns the trials of all contenders that are not ours, ceilings included. */
    public List<Trial> others() {
        try {
            return Stream.of(benchmark
                            .getField("contender")
                            .getAnnotation(Param.class)
                            .value())
                    .filter(contender -> !contender.startsWith(AbstractBenchmark.MDT))
                    .map(contender -> new Trial(this, contender))
                    .toList();
        } catch (NoSuchFieldException missing) {
            throw new IllegalArgumentException(benchmark + " lists no contenders", missing);
        }
    }

    /** Returns the trials of all rivals that the benchmark lists, so that no row can leave the fastest one out. */
    public List<Trial> rivals() {
        return others().stream()
                .filter(trial -> !trial.contender().endsWith(AbstractBenchmark.CEILING))
                .toList();
    }

    /** Returns whether this machine can run the benchmark. */
    public boolean isSupported() {
        return (!benchmark.isAnnotationPresent(NeedsVirtualThreads.class) || VirtualThreads.exist())
                && (!benchmark.isAnnotationPresent(NeedsPostgres.class) || Postgres.isInstalled());
    }
}
