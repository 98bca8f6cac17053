package io.mdt.jmh.programs;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.types.counter.CounterMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * How long an update of a map of a million counters takes while another thread copies the map. In a round of 200 ms, one
 * worker increments 4,000 of the keys, the same in each round, and the other takes one snapshot. An operation is one
 * update. The target is a 99.9th percentile under 1 ms, whatever the rival's is.
 *
 * <p>An update is due every 50 µs, and its latency counts from when it was due. A stall therefore counts against every
 * update that it delays. Were it counted once, it would hide above the percentile.
 *
 * <p>A collection of the copies would pause any contender for longer than the target. So all contenders run with the same
 * JVM arguments: a young generation of 2 GB, which holds an iteration's copies, and the serial collector, which has no
 * threads to compete for the cores. The heap is collected between iterations, outside the measured time.
 */
@Fork(
        value = 2,
        jvmArgsAppend = {"-Xms3g", "-Xmx3g", "-Xmn2g", "-XX:+UseSerialGC"})
public class SnapshotStallBenchmark extends AbstractProgramBenchmark {
    static final String SHARED_VIEWS = "MDT on shared views";
    private static final String ADDERS = "map of LongAdder";
    private static final int UPDATES = 4000;
    private static final long UPDATE_INTERVAL_NANOS = 50_000;

    /** Lets the updates get under way before the snapshot starts. */
    private static final long SNAPSHOT_DELAY_MILLIS = 10;

    @Param({MDT, SHARED_VIEWS, ADDERS})
    public String contender;

    /** The keys in the map. */
    @Param("1000000")
    public int keys;

    /** The updates in a round. */
    @Param("" + UPDATES)
    public int size;

    private String[] names;
    private Consumer<String> increment;
    private Supplier<Map<String, Long>> snapshot;
    private long rounds;

    @Setup
    public void setUp() {
        names = new String[keys];
        Arrays.setAll(names, index -> "key " + index);
        switch (contender) {
            case MDT, SHARED_VIEWS -> {
                CounterMap<String> counts =
                        contender.equals(MDT) ? CounterMap.create() : CounterMap.create(MergePolicy.shared());
                Arrays.stream(names).forEach(name -> counts.strongAdd(name, 1));
                increment = counts::weakIncrement;
                snapshot = counts::snapshot;
            }
            case ADDERS -> {
                Map<String, LongAdder> counts = new ConcurrentHashMap<>();
                increment = name ->
                        Maps.valueOf(counts, name, absent -> new LongAdder()).increment();
                snapshot = () -> copyOf(counts);
                Arrays.stream(names).forEach(increment);
            }
            default -> throw unknown(contender);
        }
    }

    @Setup(Level.Iteration)
    public void collectCopies() {
        System.gc();
    }

    @Benchmark
    @OperationsPerInvocation(UPDATES)
    public void updateBesideSnapshot(Latency latency) throws InterruptedException, ExecutionException {
        checkTotal("keys", keys, sumOverWorkers(worker -> worker == 0 ? updateOnTime(latency) : countCopiedKeys()));
        rounds++;
    }

    @TearDown
    public void checkCounts() {
        long total = snapshot.get().values().stream().mapToLong(Long::longValue).sum();
        checkTotal("increments", keys + rounds * size, total);
    }

    /** The copy starts large enough that it never rehashes. */
    private Map<String, Long> copyOf(Map<String, LongAdder> counts) {
        Map<String, Long> copy = new HashMap<>(2 * keys);
        counts.forEach((name, count) -> copy.put(name, count.sum()));
        return copy;
    }

    /** It spins until each update is due, because parking oversleeps by more than an update takes. */
    private long updateOnTime(Latency latency) {
        long start = System.nanoTime();
        for (int update = 0; update < size; update++) {
            String name = names[(int) ((long) update * keys / size)];
            long due = start + (update + 1) * UPDATE_INTERVAL_NANOS;
            while (System.nanoTime() - due < 0) {
                Thread.onSpinWait();
            }
            increment.accept(name);
            latency.nanos.recordValue(System.nanoTime() - due);
        }
        return 0;
    }

    private long countCopiedKeys() throws InterruptedException {
        Thread.sleep(SNAPSHOT_DELAY_MILLIS);
        return snapshot.get().size();
    }
}
