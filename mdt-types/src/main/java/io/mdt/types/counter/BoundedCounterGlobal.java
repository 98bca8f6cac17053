package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.types.internal.Room;
import org.jspecify.annotations.Nullable;

/** The global view of a bounded counter. At all times, what was accepted and the {@link Room} add up to the limit. */
final class BoundedCounterGlobal extends AbstractCounterGlobal<BoundedCounterView> {
    private final long limit;

    /**
     * What is left of the limit. It is set under the merge lock, and only with the first view, so that a counter is
     * small while nobody uses it.
     */
    private volatile @Nullable Room room;

    BoundedCounterGlobal(long limit, MergePolicy policy) {
        super(policy);
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    @Override
    protected BoundedCounterView createView(@Nullable Thread thread) {
        return new BoundedCounterView(this, thread);
    }

    @Override
    protected void admit(BoundedCounterView view) {
        if (room == null) {
            room = new Room(this, limit);
        }
    }

    /** Returns the room, which exists once a view has been registered. */
    Room room() {
        return requireNonNull(room);
    }
}
