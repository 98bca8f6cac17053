package io.mdt.types.set;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Turns a log into a batch, as {@link Update#toBatch} does, but survives a <em>clash</em>, in which the order throws on
 * two elements, by leaving one of them out. It is a merge sort, since that can drop an element half way without
 * spoiling what is already sorted.
 *
 * <p>An exception does not say which of the two elements is at fault, so both are compared with a few
 * <em>witnesses</em>, and the one that fails against more of them goes. A sample of the log exposes an element that
 * fails against most others. One that fails only against a few, as in a tie, is exposed at its second clash, where the
 * loser of its first is a witness. If nothing tells the two apart the later one goes, as it is the one that a
 * {@code TreeSet} would have refused. Comparing with the whole log instead would be quadratic when many elements are
 * bad.
 */
final class TolerantSort {
    private static final int SAMPLE_SIZE = 12;

    private final Order order;
    private final List<Update> log;
    private final Consumer<Rejection> leftOut;

    /** For each element that has won a clash, the last one that lost to it. */
    private final IdentityHashMap<Object, Object> lastLoser = new IdentityHashMap<>();
    /**
     * Draws the sample of witnesses. It is seeded, so that a log always gets the same verdicts. A fixed stride instead
     * could hit bad elements only.
     */
    private final SplittableRandom random = new SplittableRandom(0);

    private TolerantSort(Order order, List<Update> log, Consumer<Rejection> leftOut) {
        this.order = order;
        this.log = log;
        this.leftOut = leftOut;
    }

    /** Returns the batch, and hands {@code leftOut} each update that is missing from it. */
    static List<Update> toBatch(List<Update> log, Order order, Consumer<Rejection> leftOut) {
        return new TolerantSort(order, log, leftOut).sort(log);
    }

    private List<Update> sort(List<Update> part) {
        if (part.size() < 2) {
            return part;
        }
        int middle = part.size() / 2;
        return merge(sort(part.subList(0, middle)), sort(part.subList(middle, part.size())));
    }

    private List<Update> merge(List<Update> earlier, List<Update> later) {
        List<Update> merged = new ArrayList<>(earlier.size() + later.size());
        int nextEarlier = 0;
        int nextLater = 0;
        while (nextEarlier < earlier.size() && nextLater < later.size()) {
            Update first = earlier.get(nextEarlier);
            Update second = later.get(nextLater);
            int comparison;
            try {
                comparison = order.compare(second.element(), first.element());
            } catch (Throwable failure) {
                Rejection.passOnIfFatal(failure);
                if (isEarlierAtFault(first.element(), second.element())) {
                    leaveOut(first, second.element(), failure);
                    nextEarlier++;
                } else {
                    leaveOut(second, first.element(), failure);
                    nextLater++;
                }
                continue;
            }
            if (comparison > 0) {
                merged.add(first);
                nextEarlier++;
            } else if (comparison < 0) {
                merged.add(second);
                nextLater++;
            } else {
                merged.add(first.then(second));
                nextEarlier++;
                nextLater++;
            }
        }
        merged.addAll(earlier.subList(nextEarlier, earlier.size()));
        merged.addAll(later.subList(nextLater, later.size()));
        return merged;
    }

    private void leaveOut(Update loser, Object winner, Throwable failure) {
        lastLoser.put(winner, loser.element());
        leftOut.accept(new Rejection(loser, winner, failure));
    }

    private boolean isEarlierAtFault(Object earlier, Object later) {
        int balance = 0;
        for (Object witness : witnessesFor(earlier, later)) {
            Outcome ofEarlier = compare(earlier, witness);
            Outcome ofLater = compare(later, witness);
            // A copy of either element would only repeat the clash.
            if (ofEarlier != ofLater && ofEarlier != Outcome.EQUAL && ofLater != Outcome.EQUAL) {
                balance += ofEarlier == Outcome.FAILED ? 1 : -1;
            }
        }
        return balance > 0;
    }

    private List<Object> witnessesFor(Object earlier, Object later) {
        List<Object> witnesses = new ArrayList<>();
        witnesses.add(lastLoser.getOrDefault(earlier, earlier));
        witnesses.add(lastLoser.getOrDefault(later, later));
        for (int drawn = 0; drawn < Math.min(log.size(), SAMPLE_SIZE); drawn++) {
            int position = log.size() <= SAMPLE_SIZE ? drawn : random.nextInt(log.size());
            witnesses.add(log.get(position).element());
        }
        return witnesses;
    }

    /** Compares both ways, since an order may throw only when the bad element is on one particular side. */
    private Outcome compare(Object element, Object witness) {
        try {
            int forwards = order.compare(element, witness);
            int backwards = order.compare(witness, element);
            return forwards == 0 && backwards == 0 ? Outcome.EQUAL : Outcome.DIFFERENT;
        } catch (Throwable failure) {
            Rejection.passOnIfFatal(failure);
            return Outcome.FAILED;
        }
    }

    private enum Outcome {
        EQUAL,
        DIFFERENT,
        FAILED
    }
}
