package io.mdt.runtime.ordered;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/**
 * How the requests of one class are run.
 *
 * @param sequential whether all of the workers meet for each request, which one of them then runs. Otherwise they take
 *     the requests in turn
 * @param workers the workers' numbers, from zero
 */
public record Assignment(boolean sequential, Set<Integer> workers) {
    /** Takes a sorted copy of the workers. */
    public Assignment {
        requireNonNull(workers, "workers").forEach(worker -> requireNonNull(worker, "workers must not contain null"));
        workers = Collections.unmodifiableSet(new TreeSet<>(workers));
    }

    /** Returns an assignment whose workers take the requests in turn. */
    public static Assignment concurrentOn(int... workers) {
        return new Assignment(false, boxed(workers));
    }

    /** Returns an assignment whose workers all meet for each request. */
    public static Assignment sequentialOn(int... workers) {
        return new Assignment(true, boxed(workers));
    }

    private static Set<Integer> boxed(int[] workers) {
        return new TreeSet<>(
                Arrays.stream(requireNonNull(workers, "workers")).boxed().toList());
    }
}
