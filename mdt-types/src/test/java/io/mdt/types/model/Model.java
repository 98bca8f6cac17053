package io.mdt.types.model;

import io.mdt.core.MergePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The Global-Local View model, word for word: a global view g, and for each local view a snapshot s and a list l of
 * pending updates. A state is an immutable value, and an update is a function on states.
 *
 * @param <S> the type of the states
 */
final class Model<S> {
    private final MergePolicy policy;
    private final List<View> views = new ArrayList<>();
    private S global;

    Model(S initial, MergePolicy policy) {
        this.global = initial;
        this.policy = policy;
    }

    /** Returns g. */
    S global() {
        return global;
    }

    /** Applies {@code update} to g, and returns the new g. */
    S strongUpdate(UnaryOperator<S> update) {
        global = update.apply(global);
        return global;
    }

    /** Merges the views oldest first. The contract leaves the order open, but a queue and a set can show it. */
    void mergeAll() {
        views.forEach(View::publish);
    }

    /** Returns g after {@link #mergeAll()}. */
    S exact() {
        mergeAll();
        return global;
    }

    /** Returns what {@link #exact()} would, and merges nothing. */
    S eventual() {
        S state = global;
        for (View view : views) {
            state = view.applyPendingTo(state);
        }
        return state;
    }

    /** Returns the first view with pending updates, in a circle from {@code start} if that is open, or the oldest. */
    Optional<View> nextWithPending(View start) {
        int first = start != null && start.isOpen() ? views.indexOf(start) : 0;
        return Stream.concat(views.stream().skip(first), views.stream().limit(first))
                .filter(View::hasPending)
                .findFirst();
    }

    View newView() {
        View view = new View();
        views.add(view);
        return view;
    }

    final class View {
        private final List<UnaryOperator<S>> pending = new ArrayList<>();
        private S snapshot = global;
        /** Always s·l. It is kept because a set reads it for each remove, which would make a burst quadratic. */
        private S weak = global;

        private int updatesSinceMerge;
        private Runnable afterPull = () -> {};

        /** Returns s·l. */
        S weak() {
            return weak;
        }

        /** Returns g·l. */
        S strong() {
            return applyPendingTo(global);
        }

        boolean hasPending() {
            return !pending.isEmpty();
        }

        boolean isOpen() {
            return views.contains(this);
        }

        /** Has {@code listener} run whenever this view has taken a snapshot, in a pull or in a merge. */
        void afterPull(Runnable listener) {
            afterPull = listener;
        }

        void weakUpdate(UnaryOperator<S> update) {
            pending.add(update);
            weak = update.apply(weak);
            updatesSinceMerge++;
            if (updatesSinceMerge == policy.interval().orElse(Integer.MAX_VALUE)) {
                merge();
            }
        }

        void pull() {
            snapshot = global;
            weak = applyPendingTo(snapshot);
            afterPull.run();
        }

        void merge() {
            publish();
            pull();
            updatesSinceMerge = 0;
        }

        void discard() {
            pending.clear();
            weak = snapshot;
        }

        /** Removes the last update of l, and returns it. */
        UnaryOperator<S> retractNewest() {
            UnaryOperator<S> newest = pending.remove(pending.size() - 1);
            weak = applyPendingTo(snapshot);
            return newest;
        }

        /** Does what {@link #mergeAll()} does, to the older half of l, rounded up. */
        void publishOlderHalf() {
            List<UnaryOperator<S>> older = pending.subList(0, (pending.size() + 1) / 2);
            for (UnaryOperator<S> update : older) {
                global = update.apply(global);
                snapshot = update.apply(snapshot);
            }
            older.clear();
        }

        void close() {
            merge();
            views.remove(this);
        }

        private void publish() {
            global = strong();
            snapshot = weak;
            pending.clear();
        }

        private S applyPendingTo(S start) {
            S state = start;
            for (UnaryOperator<S> update : pending) {
                state = update.apply(state);
            }
            return state;
        }
    }
}
