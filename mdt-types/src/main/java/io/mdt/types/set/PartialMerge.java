package io.mdt.types.set;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies as much of a log as the order allows, after an ordinary merge has failed, and finds the elements at fault. It
 * publishes nothing.
 *
 * <p>An update is rejected if its element cannot be compared with those in the tree, which are there to stay, or if it
 * loses a <em>clash</em>: the order throws on it and another pending element, and {@link TolerantSort} blames this one.
 * A good element can lose to a bad one that is found out only later, so every loser is tried again against what is
 * left. All updates to a rejected element are left out, and the others keep their order.
 */
final class PartialMerge {
    private final Order order;
    private final List<Rejection> rejections = new ArrayList<>();
    private final Set<Object> rejected = Collections.newSetFromMap(new IdentityHashMap<>());
    private TagTree tree;

    private PartialMerge(TagTree tree) {
        this.order = tree.order;
        this.tree = tree;
    }

    /** Applies a log to a tree, for a view that will not read its snapshot again. */
    static PartialMerge of(Update[] log, TagTree tree) {
        PartialMerge partial = new PartialMerge(tree);
        for (Update update : log) {
            partial.reject(Rejection.against(tree, update));
        }
        partial.commit(partial.sort(List.of(log)));
        return partial;
    }

    /** Returns the tree with all updates that were not rejected. */
    TagTree tree() {
        return tree;
    }

    /** Returns one rejection for each element that was left out. */
    List<Rejection> rejections() {
        return rejections;
    }

    private List<Update> sort(List<Update> log) {
        List<Rejection> losers = new ArrayList<>();
        List<Update> batch = TolerantSort.toBatch(withoutRejected(log), order, losers::add);
        if (losers.isEmpty()) {
            return batch;
        }
        Object[] winners = batch.stream().map(Update::element).toArray();
        for (Rejection loser : losers) {
            if (against(winners, loser.update()) != null) {
                reject(loser);
            }
        }
        // A loser may stand for several equal objects. Left in the log, the others would clash anew, and might win.
        Set<Object> winning = Collections.newSetFromMap(new IdentityHashMap<>());
        Collections.addAll(winning, winners);
        for (Update update : withoutRejected(log)) {
            if (!winning.contains(update.element())) {
                reject(against(winners, update));
            }
        }
        // From the log again, so that a loser that fits takes its old place among the updates to equal elements.
        return withoutRejected(TolerantSort.toBatch(withoutRejected(log), order, this::reject));
    }

    private @Nullable Rejection against(Object[] sorted, Update update) {
        try {
            int unusedSlot = order.search(sorted, 0, update.element());
            return null;
        } catch (Throwable failure) {
            Rejection.passOnIfFatal(failure);
            return new Rejection(update, null, failure);
        }
    }

    /**
     * Applies a batch to the tree. That may compare pairs that nothing has compared before, so if the order throws, the
     * batch is halved until the update that fails is found and rejected.
     */
    private void commit(List<Update> batch) {
        if (batch.isEmpty()) {
            return;
        }
        try {
            tree = tree.commit(batch.toArray(new Update[0]), null);
        } catch (Throwable failure) {
            Rejection.passOnIfFatal(failure);
            if (batch.size() == 1) {
                reject(new Rejection(batch.get(0), null, failure));
            } else {
                commit(batch.subList(0, batch.size() / 2));
                commit(batch.subList(batch.size() / 2, batch.size()));
            }
        }
    }

    private void reject(@Nullable Rejection rejection) {
        if (rejection != null && rejected.add(rejection.update().element())) {
            rejections.add(rejection);
        }
    }

    private List<Update> withoutRejected(List<Update> updates) {
        return updates.stream()
                .filter(update -> !rejected.contains(update.element()))
                .toList();
    }
}
