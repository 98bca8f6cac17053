package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Failures;
import java.util.HashMap;
import java.util.Iterator;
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
            state = AbstractAccumulatorGlobal.newState(global.empty);
            states.put(key, state);
        }
        return state;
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

        /**
         * Moves each key's state into {@code target}. A key that fails loses only its own state, and the failures are
         * thrown at the end. A lack of heap or stack is thrown at once, and leaves the remaining keys in the source.
         */
        @Override
        void moveInto(Map<K, A> target, Map<K, A> source) {
            Throwable failures = null;
            Iterator<Map.Entry<K, A>> entries = source.entrySet().iterator();
            while (entries.hasNext()) {
                Map.Entry<K, A> entry = entries.next();
                boolean removed = false;
                try {
                    A known = target.putIfAbsent(entry.getKey(), entry.getValue());
                    entries.remove();
                    removed = true;
                    // An earlier attempt may have failed after its put had added this very state.
                    if (known != null && known != entry.getValue()) {
                        addInto.accept(known, entry.getValue());
                    }
                } catch (VirtualMachineError lack) {
                    throw lack;
                } catch (Throwable failure) {
                    if (!removed) {
                        entries.remove();
                    }
                    failures = Failures.combine(failures, Failures.naming(failure, "key", entry.getKey()));
                }
            }
            Failures.<RuntimeException>rethrow(failures);
        }

        @Override
        boolean hasRest(Map<K, A> source) {
            return !source.isEmpty();
        }

        @Override
        protected AccumulatorMapView<K, A> createView(@Nullable Thread thread) {
            return new AccumulatorMapView<>(this, thread);
        }
    }
}
