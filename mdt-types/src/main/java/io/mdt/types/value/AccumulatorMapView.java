package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Failures;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The local view of a map of accumulators: that of one accumulator, whose state is a {@code HashMap}. */
final class AccumulatorMapView<K, A> extends AbstractAccumulatorView<Map<K, A>> implements AccumulatorMap.View<K, A> {
    private final Global<K, A> global;

    private AccumulatorMapView(Global<K, A> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakUpdate(K key, Consumer<A> update) {
        requireNonNull(key, "key");
        requireNonNull(update, "update");
        checkOpen();
        global.update(this, key, update);
    }

    private boolean apply(K key, Consumer<A> update) {
        Map<K, A> states = stateToUpdate();
        A state = states.get(key);
        if (state == null) {
            state = AbstractAccumulatorGlobal.newState(global.empty);
            states.put(key, state);
        }
        update.accept(state);
        return true;
    }

    static final class Global<K, A> extends AbstractAccumulatorGlobal<Map<K, A>, AccumulatorMapView<K, A>> {
        private final Supplier<A> empty;
        private final BiConsumer<A, A> addInto;

        Global(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
            super(
                    HashMap::new,
                    (copy, source) -> source.forEach((key, state) ->
                            addInto.accept(copy.computeIfAbsent(key, absent -> newState(empty)), state)),
                    policy);
            this.empty = empty;
            this.addInto = addInto;
        }

        /** Performs the weak update in a view, or in a shared one if that is null. */
        void update(@Nullable AccumulatorMapView<K, A> view, K key, Consumer<A> update) {
            beforeUserCode(view);
            update(view, (own, sought, change, unused) -> own.apply(sought, change), key, update, 0);
        }

        /**
         * Moves each key's state into the global one, and leaves null in its place. A key that fails loses only its own
         * state, and the failures are thrown at the end. A lack of heap or stack is thrown at once, and leaves that
         * state and the remaining ones in the source.
         */
        @Override
        @SuppressWarnings("NullAway") // Nothing but this method ever sees a state that has been taken from its view.
        void absorb(Map<K, A> source) {
            Throwable failures = null;
            for (Map.Entry<K, A> entry : source.entrySet()) {
                A pending = entry.getValue();
                try {
                    A known = pending == null ? null : state.putIfAbsent(entry.getKey(), pending);
                    // An earlier attempt may have failed after its put had added this very state.
                    if (known != null && known != pending) {
                        addInto.accept(known, pending);
                    }
                } catch (VirtualMachineError lack) {
                    throw failures == null ? lack : (VirtualMachineError) Failures.combine(lack, failures);
                } catch (Throwable failure) {
                    entry.setValue(null);
                    failures = Failures.combine(failures, Failures.naming(failure, "key", entry.getKey()));
                }
                entry.setValue(null);
            }
            Failures.<RuntimeException>rethrow(failures);
        }

        @Override
        protected AccumulatorMapView<K, A> createView(@Nullable Thread thread) {
            return new AccumulatorMapView<>(this, thread);
        }
    }
}
