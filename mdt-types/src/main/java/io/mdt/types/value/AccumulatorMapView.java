package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Failures;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The local view of a map of accumulators: that of one accumulator, whose state is a {@code HashMap}. */
final class AccumulatorMapView<K, A> extends StateView<Map<K, A>> implements AccumulatorMap.View<K, A> {
    private final Global<K, A> global;

    private AccumulatorMapView(Global<K, A> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakUpdate(K key, Consumer<A> update) {
        requireNonNull(key, "key");
        requireNonNull(update, "update");
        UserCodeView marked = startUpdate();
        try {
            update.accept(pendingFor(key));
        } finally {
            endUpdate(marked);
        }
    }

    void updateAndLeaveGuard(K key, Consumer<A> update) {
        try {
            update.accept(pendingFor(key));
        } finally {
            countAndLeaveGuard();
        }
    }

    private A pendingFor(K key) {
        Map<K, A> states = pendingOrNew();
        A state = states.get(key);
        if (state == null) {
            state = StateGlobal.newState(global.empty);
            states.put(key, state);
        }
        return state;
    }

    static final class Global<K, A> extends StateGlobal<Map<K, A>, AccumulatorMapView<K, A>> {
        private final Supplier<A> empty;

        Global(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
            super(
                    HashMap::new,
                    (target, source) -> addAll(target, source, addInto, state -> copy(state, empty, addInto)),
                    (target, source) -> addAll(target, source, addInto, state -> state),
                    policy);
            this.empty = empty;
        }

        /** A key that fails costs none of the others. The first failure is thrown at the end. */
        private static <K, A> void addAll(
                Map<K, A> target, Map<K, A> source, BiConsumer<A, A> addInto, UnaryOperator<A> adopt) {
            Throwable failures = null;
            for (Map.Entry<K, A> entry : source.entrySet()) {
                try {
                    A state = target.get(entry.getKey());
                    if (state == null) {
                        target.put(entry.getKey(), adopt.apply(entry.getValue()));
                    } else {
                        addInto.accept(state, entry.getValue());
                    }
                } catch (Throwable failure) {
                    failures = Failures.combine(failures, Failures.naming(failure, "key", entry.getKey()));
                }
            }
            Failures.<RuntimeException>rethrow(failures);
        }

        private static <A> A copy(A state, Supplier<A> empty, BiConsumer<A, A> addInto) {
            A copy = newState(empty);
            addInto.accept(copy, state);
            return copy;
        }

        @Override
        protected AccumulatorMapView<K, A> createView(@Nullable Thread thread) {
            return new AccumulatorMapView<>(this, thread);
        }
    }
}
