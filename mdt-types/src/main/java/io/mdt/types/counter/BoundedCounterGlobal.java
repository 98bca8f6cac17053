package io.mdt.types.counter;

import static io.mdt.core.internal.Step.NOTHING;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Step;
import io.mdt.types.internal.Room;
import org.jspecify.annotations.Nullable;

/** The global view of a bounded counter. At all times, what was accepted and the {@link Room} add up to the limit. */
final class BoundedCounterGlobal extends AbstractCounterGlobal<BoundedCounterView> {
    private final long limit;

    /** What is left of the limit. It is set once, with the first view, so that a counter is small until it is used. */
    private volatile @Nullable Room<BoundedCounterView> room;

    BoundedCounterGlobal(long limit, MergePolicy policy) {
        super(policy);
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    /** Adds in a view, or in a shared one if that is null, unless the amount does not fit. */
    boolean tryAdd(@Nullable BoundedCounterView view, long amount) {
        Step.OfAmount<BoundedCounterView> add = BoundedCounterView::addIfRoom;
        return update(view, add, amount)
                || (room().mightFit(amount) && room().reserveAndUpdate(view, add, NOTHING, amount));
    }

    @Override
    protected synchronized BoundedCounterView createView(@Nullable Thread thread) {
        if (room == null) {
            room = new Room<>(this, limit);
        }
        return new BoundedCounterView(this, thread);
    }

    /** Returns the room, which exists once there is a view. */
    Room<BoundedCounterView> room() {
        return requireNonNull(room);
    }
}
