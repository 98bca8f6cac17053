package io.mdt.types.counter;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The global view of a counter: one atomic {@code long}. */
abstract class CountGlobal<V extends CountView> extends GlobalView<V> {
    private static final VarHandle VALUE = Handles.field(MethodHandles.lookup(), "value", long.class);

    /** Changed only by atomic instructions: by mergers, and without the lock by strong updates. */
    private volatile long value;

    CountGlobal(MergePolicy policy) {
        super(policy);
    }

    final long value() {
        return value;
    }

    /** Returns the new value. */
    final long add(long amount) {
        return (long) VALUE.getAndAdd(this, amount) + amount;
    }

    /** Performs a strong read for the calling thread, without creating a view. */
    final long strongValue() {
        CountView view = localIfPresent();
        return view == null ? value : view.strongValue();
    }

    final long sum() {
        mergeAll();
        return value;
    }

    final long sumThenReset() {
        mergeAll();
        return (long) VALUE.getAndSet(this, 0L);
    }
}
