package io.mdt.jmh.set;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.LongWarmup;
import io.mdt.types.set.OrSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * Threads look up, add and remove random keys in one set. An operation is one of these.
 *
 * <p>The set starts with a random half of 100,000 keys, and adds are as likely as removes, so it stays near 50,000.
 * A thread looks up any key but updates only its own, which are interleaved with those of the others. So the last
 * update of each key is known, and the final contents are checked key by key.
 */
@LongWarmup(millis = 3500)
public class SetBenchmark extends AbstractBenchmark {
    private static final int KEYS = 100_000;
    private static final int BATCH = 1024;

    @Param({MDT, "MDT strong", "ConcurrentSkipListSet", "synchronized TreeSet", "unsorted hash set (ceiling)"})
    public String contender;

    @Param("8192")
    public int interval;

    @Param({"0", "10", "100"})
    public int updatePercent;

    private final Integer[] keys = boxedNumbers(KEYS);

    /** Whether each thread's keys should be present. A thread writes its own row; the tear-down reads all of them. */
    private boolean[][] present;

    private Subject subject;

    private record Subject(
            Predicate<Integer> contains,
            Consumer<Integer> add,
            Consumer<Integer> remove,
            Supplier<Set<Integer>> contents) {
        static Subject of(OrSet<Integer> set, List<Integer> initial) {
            initial.forEach(set::strongAdd);
            return new Subject(set::weakContains, set::weakAdd, set::weakRemove, set::snapshot);
        }

        static Subject strong(OrSet<Integer> set, List<Integer> initial) {
            initial.forEach(set::strongAdd);
            return new Subject(set::strongContains, set::strongAdd, set::strongRemove, set::snapshot);
        }

        static Subject of(Set<Integer> rival, List<Integer> initial) {
            rival.addAll(initial);
            return new Subject(rival::contains, rival::add, rival::remove, () -> rival);
        }
    }

    /** A thread's source of random keys. */
    @State(Scope.Thread)
    public static class Worker {
        private int thread;

        /** Here and not in a generator object, because JMH pads this class against false sharing. */
        private long seed;

        @Setup
        public void setUp(ThreadParams params) {
            thread = params.getThreadIndex();
            seed = new SplittableRandom(thread).nextLong();
        }

        /** Returns a number below {@code bound}, from the high bits of a linear congruential generator. */
        int nextInt(int bound) {
            seed = seed * 6364136223846793005L + 1442695040888963407L;
            return (int) (((seed >>> Integer.SIZE) * bound) >>> Integer.SIZE);
        }
    }

    @Setup
    public void setUp(BenchmarkParams params) {
        Random random = new Random(0);
        present = new boolean[params.getThreads()][KEYS / params.getThreads()];
        for (boolean[] row : present) {
            for (int slot = 0; slot < row.length; slot++) {
                row[slot] = random.nextBoolean();
            }
        }
        List<Integer> initial = presentKeys();
        Collections.shuffle(initial, random);
        subject = switch (contender) {
            case MDT -> Subject.of(OrSet.<Integer>create(MergePolicy.every(interval)), initial);
            case "MDT strong" -> Subject.strong(OrSet.<Integer>create(), initial);
            case "ConcurrentSkipListSet" -> Subject.of(new ConcurrentSkipListSet<>(), initial);
            case "synchronized TreeSet" -> Subject.of(Collections.synchronizedSet(new TreeSet<>()), initial);
            case "unsorted hash set (ceiling)" -> Subject.of(ConcurrentHashMap.newKeySet(KEYS), initial);
            default -> throw unknown(contender);
        };
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void lookUpOrUpdate(Worker worker, Blackhole blackhole) {
        for (int i = 0; i < BATCH; i++) {
            if (worker.nextInt(100) < updatePercent) {
                update(worker);
            } else {
                blackhole.consume(subject.contains().test(keys[worker.nextInt(KEYS)]));
            }
        }
    }

    @TearDown
    public void checkContents() {
        List<Integer> expected = presentKeys();
        Set<Integer> contents = subject.contents().get();
        checkTotal("keys", expected.size(), contents.size());
        checkTotal(
                "expected keys",
                expected.size(),
                expected.stream().filter(contents::contains).count());
    }

    private void update(Worker worker) {
        boolean[] row = present[worker.thread];
        int slot = worker.nextInt(row.length);
        boolean adding = worker.nextInt(2) == 0;
        row[slot] = adding;
        if (adding) {
            subject.add().accept(key(worker.thread, slot));
        } else {
            subject.remove().accept(key(worker.thread, slot));
        }
    }

    private List<Integer> presentKeys() {
        List<Integer> result = new ArrayList<>();
        for (int thread = 0; thread < present.length; thread++) {
            for (int slot = 0; slot < present[thread].length; slot++) {
                if (present[thread][slot]) {
                    result.add(key(thread, slot));
                }
            }
        }
        return result;
    }

    private Integer key(int thread, int slot) {
        return keys[slot * present.length + thread];
    }
}
