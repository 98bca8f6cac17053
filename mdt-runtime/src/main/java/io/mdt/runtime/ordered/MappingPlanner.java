package io.mdt.runtime.ordered;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.ordered.Placement.SpreadFirst;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Derives a mapping, by choosing which concurrent classes are better run sequentially.
 *
 * <p>A <em>bridge</em> is a concurrent class with two rivals that do not conflict with each other, such as a scan of
 * all shards. While it is concurrent, its rivals must all have its workers, and so wait for each other. If it is made
 * sequential they can part, but its own requests run one at a time. Which is worse depends on the weights of all
 * classes, and often nothing is gained until several bridges are sequential together. So the planner makes {@linkplain
 * Placement placements} for each of a few sets of bridges, and takes the one whose busiest worker has the least to do.
 */
final class MappingPlanner<C> {
    /**
     * A placement replaces the best so far only if its highest load is below this fraction of that one's, so that
     * rounding decides nothing.
     */
    private static final double CLEAR_GAIN = 0.99;

    /**
     * Each set from {@link #growingSets}, except the full one, is at least this many times the size of the one before,
     * which keeps the sets few.
     */
    private static final double GROWTH = 1.25;

    private final RequestClasses<C> classes;

    private MappingPlanner(RequestClasses<C> classes) {
        this.classes = classes;
    }

    static <C> Map<C, Assignment> plan(RequestClasses<C> classes, int workers) {
        double evenLoad = IntStream.range(0, classes.count())
                        .mapToDouble(classes::weightOf)
                        .sum()
                / workers;
        Placement<C> best = null;
        for (BitSet sequential : new MappingPlanner<>(classes).choicesOfSequential()) {
            for (SpreadFirst spreadFirst : SpreadFirst.values()) {
                Placement<C> placement = new Placement<>(classes, workers, sequential, spreadFirst);
                if (best == null || placement.highestLoad() < CLEAR_GAIN * best.highestLoad()) {
                    best = placement;
                }
                if (CLEAR_GAIN * best.highestLoad() <= evenLoad) {
                    // No placement can be clearly better than one that shares the load evenly.
                    return best.toMapping();
                }
            }
        }
        return requireNonNull(best).toMapping();
    }

    /**
     * Returns the sets of classes that are worth trying as the sequential ones. Of equally good sets, the first wins.
     */
    private List<BitSet> choicesOfSequential() {
        int[] bridges = IntStream.range(0, classes.count())
                .filter(index -> !isDeclaredSequential(index) && hasIndependentRivals(index, rival -> true))
                .toArray();
        List<BitSet> choices = new ArrayList<>();
        choices.add(declaredSequentialAnd(IntStream.of(bridges).filter(this::isLight)));
        choices.add(declaredSequentialAnd(IntStream.empty()));
        // One series of sets starts with the bridges that have the most rivals, and one with those that have the least
        // weight per rival.
        choices.addAll(growingSets(bridges, index -> -classes.rivalsOf(index).length));
        choices.addAll(
                growingSets(bridges, index -> (double) classes.weightOf(index) / classes.rivalsOf(index).length));
        return choices.stream().distinct().toList();
    }

    /**
     * Returns sets of sequential classes that include more and more of the bridges, from the lowest rank up. Bridges of
     * equal rank are added together.
     */
    private List<BitSet> growingSets(int[] bridges, IntToDoubleFunction rankOf) {
        double[] ranks = new double[classes.count()];
        IntStream.of(bridges).forEach(index -> ranks[index] = rankOf.applyAsDouble(index));
        int[] ranked = IntStream.of(bridges)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> ranks[index]))
                .mapToInt(Integer::intValue)
                .toArray();
        List<BitSet> choices = new ArrayList<>();
        int lastSize = 0;
        for (int size = 1; size <= ranked.length; size++) {
            boolean isAll = size == ranked.length;
            if (isAll || (ranks[ranked[size - 1]] < ranks[ranked[size]] && size >= GROWTH * lastSize)) {
                choices.add(declaredSequentialAnd(IntStream.of(ranked).limit(size)));
                lastSize = size;
            }
        }
        return choices;
    }

    /**
     * Returns whether two of the bridge's rivals are declared sequential, do not conflict with each other, and each
     * weigh at least as much as the bridge.
     */
    private boolean isLight(int bridge) {
        return hasIndependentRivals(
                bridge, rival -> isDeclaredSequential(rival) && classes.weightOf(rival) >= classes.weightOf(bridge));
    }

    private boolean hasIndependentRivals(int index, IntPredicate counts) {
        int[] rivals = IntStream.of(classes.rivalsOf(index)).filter(counts).toArray();
        return IntStream.of(rivals)
                .anyMatch(one -> IntStream.of(rivals).anyMatch(other -> one != other && !classes.conflict(one, other)));
    }

    private BitSet declaredSequentialAnd(IntStream bridges) {
        BitSet sequential = new BitSet();
        IntStream.range(0, classes.count()).filter(this::isDeclaredSequential).forEach(sequential::set);
        bridges.forEach(sequential::set);
        return sequential;
    }

    private boolean isDeclaredSequential(int index) {
        return classes.conflict(index, index);
    }
}
