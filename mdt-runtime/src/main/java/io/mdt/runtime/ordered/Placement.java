package io.mdt.runtime.ordered;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The workers of each class, once it is settled which classes run sequentially. It obeys the {@link MappingRules}, and
 * is greedy: concurrent classes get workers in proportion to their weights, and sequential ones as few as the rules
 * allow.
 */
final class Placement<C> {
    private final RequestClasses<C> classes;
    private final int workers;
    private final BitSet sequential;
    private final BitSet[] assigned;
    /**
     * The estimated load of each worker: its share of the weight of each concurrent class that it runs, plus the whole
     * weight of each sequential one.
     */
    private final double[] load;

    /**
     * Which sequential classes are placed first, and so can spread over the workers. A rival that is placed later must
     * share a worker with each of them.
     */
    enum SpreadFirst {
        /** Those with few sequential rivals, since the most of them fit side by side. */
        FEWEST_RIVALS,
        /** Those with the most weight for each sequential rival, since the most load then runs side by side. */
        HEAVIEST
    }

    Placement(RequestClasses<C> classes, int workers, BitSet sequential, SpreadFirst spreadFirst) {
        this.classes = classes;
        this.workers = workers;
        this.sequential = sequential;
        this.assigned = Stream.generate(BitSet::new).limit(classes.count()).toArray(BitSet[]::new);
        this.load = new double[workers];
        List<Integer> order = orderSequential(spreadFirst);
        shareOutConcurrent(workers - workersForLoners(order));
        order.forEach(this::placeSequential);
    }

    /** Returns the load of the busiest worker, which is an estimate of how long a log takes. */
    double highestLoad() {
        return Arrays.stream(load).max().orElseThrow();
    }

    Map<C, Assignment> toMapping() {
        Map<C, Assignment> mapping = new LinkedHashMap<>();
        for (int index = 0; index < classes.count(); index++) {
            int[] own = assigned[index].stream().toArray();
            boolean meets = sequential.get(index);
            mapping.put(classes.nameOf(index), meets ? Assignment.sequentialOn(own) : Assignment.concurrentOn(own));
        }
        return mapping;
    }

    /**
     * Returns the sequential classes in the order in which to place them. A set of classes that do not conflict with
     * each other comes first and spreads over the workers, so that it is the remaining classes which span several.
     * Otherwise each class in a chain of conflicts would join the worker of the one before it.
     */
    private List<Integer> orderSequential(SpreadFirst spreadFirst) {
        long[] rivals = allClasses().mapToLong(this::countSequentialRivals).toArray();
        Comparator<Integer> preference = spreadFirst == SpreadFirst.FEWEST_RIVALS
                ? comparingDouble(index -> rivals[index])
                : comparingDouble(index -> (rivals[index] + 1.0) / classes.weightOf(index));
        List<Integer> preferred = sequential.stream()
                .boxed()
                .sorted(preference.thenComparingInt(index -> -classes.weightOf(index)))
                .toList();
        BitSet independent = new BitSet();
        for (int index : preferred) {
            independent.set(index, IntStream.of(classes.rivalsOf(index)).noneMatch(independent::get));
        }
        return preferred.stream()
                .sorted(Comparator.comparing(index -> !independent.get(index)))
                .toList();
    }

    private long countSequentialRivals(int index) {
        return IntStream.of(classes.rivalsOf(index)).filter(sequential::get).count();
    }

    /**
     * Returns how many workers to set aside for <em>loners</em>. A loner is a sequential class that is placed before
     * all its rivals, so any one worker will do for it. Loners get as many workers to themselves as their weight fills,
     * where other classes' meetings do not stop them.
     */
    private int workersForLoners(List<Integer> order) {
        BitSet unplaced = (BitSet) sequential.clone();
        BitSet loners = new BitSet();
        for (int index : order) {
            loners.set(index, IntStream.of(classes.rivalsOf(index)).allMatch(unplaced::get));
            unplaced.clear(index);
        }
        long totalWeight = allClasses().mapToLong(classes::weightOf).sum();
        return (int) Math.min(loners.cardinality(), workers * weightOf(loners) / totalWeight);
    }

    /**
     * Divides the first {@code available} workers among the {@linkplain #groupsByStoppers groups} of concurrent
     * classes, in proportion to their weights. The group with no stoppers gets every worker instead.
     */
    private void shareOutConcurrent(int available) {
        Map<BitSet, BitSet> groups = groupsByStoppers();
        BitSet unstopped = groups.remove(new BitSet());
        if (unstopped != null) {
            assign(unstopped, 0, workers);
        }
        double perWeight = (double) available
                / groups.values().stream().mapToLong(this::weightOf).sum();
        long before = 0;
        for (BitSet group : groups.values()) {
            double start = before * perWeight;
            before += weightOf(group);
            double end = before * perWeight;
            if (Math.round(end) > Math.round(start)) {
                assign(group, (int) Math.round(start), (int) Math.round(end));
            } else {
                int middle = Math.min((int) ((start + end) / 2), available - 1);
                assign(group, middle, middle + 1);
            }
        }
    }

    /**
     * Returns the groups of concurrent classes that share their workers, each under its <em>stoppers</em>: the
     * sequential classes that conflict with one of the group. Classes are in one group if conflicts between concurrent
     * classes link them, so that they alternate, or if they have the same stoppers.
     */
    private Map<BitSet, BitSet> groupsByStoppers() {
        Map<BitSet, BitSet> groups = new LinkedHashMap<>();
        BitSet seen = (BitSet) sequential.clone();
        for (int start = seen.nextClearBit(0); start < classes.count(); start = seen.nextClearBit(start)) {
            BitSet reached = reachedThroughConcurrent(start);
            seen.or(reached);
            BitSet stoppers = (BitSet) reached.clone();
            stoppers.and(sequential);
            reached.andNot(sequential);
            groups.computeIfAbsent(stoppers, unused -> new BitSet()).or(reached);
        }
        return groups;
    }

    private BitSet reachedThroughConcurrent(int start) {
        BitSet reached = new BitSet();
        reached.set(start);
        Queue<Integer> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            for (int rival : classes.rivalsOf(open.remove())) {
                if (!reached.get(rival) && !sequential.get(rival)) {
                    open.add(rival);
                }
                reached.set(rival);
            }
        }
        return reached;
    }

    private void placeSequential(int index) {
        BitSet own = assigned[index];
        int[] rivals = classes.rivalsOf(index);
        IntStream.of(rivals).filter(rival -> !sequential.get(rival)).forEach(rival -> own.or(assigned[rival]));
        for (int rival : rivals) {
            if (!assigned[rival].isEmpty() && !own.intersects(assigned[rival])) {
                own.set(assigned[rival].nextSetBit(0));
            }
        }
        if (own.isEmpty()) {
            own.set(leastLoaded());
        }
        own.stream().forEach(worker -> load[worker] += classes.weightOf(index));
    }

    private int leastLoaded() {
        return IntStream.range(0, workers)
                .boxed()
                .min(comparingDouble(worker -> load[worker]))
                .orElseThrow();
    }

    private void assign(BitSet group, int fromWorker, int toWorker) {
        group.stream().forEach(index -> assigned[index].set(fromWorker, toWorker));
        double share = (double) weightOf(group) / (toWorker - fromWorker);
        IntStream.range(fromWorker, toWorker).forEach(worker -> load[worker] += share);
    }

    private long weightOf(BitSet group) {
        return group.stream().mapToLong(classes::weightOf).sum();
    }

    private IntStream allClasses() {
        return IntStream.range(0, classes.count());
    }
}
