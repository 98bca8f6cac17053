package io.mdt.types.counter;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The global view of a counter: one atomic {@code long}. */
abstract class AbstractCounterGlobal<V extends AbstractCounterView> extends GlobalView<V> {
    private static final VarHandle VALUE = Handles.field(MethodHandles.lookup(), "value", long.class);

    /** Changed only by atomic instructions: by mergers, and without the lock by strong updates. */
    private volatile long value;

    AbstractCounterGlobal(MergePolicy policy) {
        super(policy);
    }

    final long value() {
        return value;
    }

    /** Returns the new value. */
    final long add(long amount) {
        return (long) VALUE.getAndAdd(this, amount) + amount;
    }

    final boolean tryReset(long expected) {
        return VALUE.compareAndSet(this, expected, 0L);
    }

    /** Performs a strong update, and returns the new value. */
    long addStrongly(long amount) {
        return add(amount);
    }

    final void addWeakly(long amount) {
        if (hasSharedViews()) {
            update(null, AbstractCounterView::addInGuard, amount);
        } else {
            local().add(amount);
        }
    }

    final long weakValue() {
        V cached = cachedView();
        if (cached != null) {
            return cached.weakValue();
        }
        return hasSharedViews() ? value : local().weakValue();
    }

    /** Performs a strong read for the calling thread, without creating a view. */
    final long strongValue() {
        AbstractCounterView view = viewForStrongReads();
        return view == null ? value : view.strongValue();
    }

    long sum() {
        mergeAll();
        return value;
    }
}
