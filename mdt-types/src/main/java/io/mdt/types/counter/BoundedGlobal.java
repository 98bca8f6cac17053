package io.mdt.types.counter;

import io.mdt.core.MergePolicy;
import io.mdt.types.internal.Room;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a bounded counter, which hands out room. At all times, what was accepted, the views' room and the
 * unreserved room add up to the limit.
 */
final class BoundedGlobal extends CountGlobal<BoundedView> {
    static final long REFUSED = -1;

    private final long limit;

    /** The room that no view holds. Guarded by the merge lock. */
    private long unreserved;
    /** No larger amount can ever fit again. Written under the merge lock, and read without it. */
    private volatile long mostThatFits;

    BoundedGlobal(long limit, MergePolicy policy) {
        super(policy);
        this.limit = limit;
        this.unreserved = limit;
        this.mostThatFits = limit;
    }

    long limit() {
        return limit;
    }

    boolean mightFit(long amount) {
        return amount <= mostThatFits;
    }

    /**
     * Returns the room granted, which is {@code amount} and a share of the rest, or {@link #REFUSED}. The merge lock is
     * held, so a view that has lost its room can accept nothing more before the answer is given.
     */
    long reserve(long amount) {
        if (amount > unreserved) {
            forEachView(BoundedView::release);
            mostThatFits = unreserved;
            if (amount > unreserved) {
                return REFUSED;
            }
        }
        long room = Room.share(amount, unreserved, viewCount());
        unreserved -= room;
        return room;
    }

    /** The merge lock is held. */
    void takeBack(long room) {
        unreserved += room;
    }

    @Override
    protected BoundedView createView(@Nullable Thread thread) {
        return new BoundedView(this, thread);
    }
}
