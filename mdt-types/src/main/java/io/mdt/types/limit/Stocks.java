package io.mdt.types.limit;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import io.mdt.core.internal.MergeLock;
import io.mdt.types.internal.ReservingView;
import io.mdt.types.internal.Room;
import org.jspecify.annotations.Nullable;

/** The shared views of a limit. Each is a stock of permits or tokens, and has nothing to merge. */
final class Stocks extends GlobalView<Stocks.Stock> {
    private static final MergePolicy SHARED = MergePolicy.manual().withSharedViews();

    Stocks(MergeLock lock) {
        super(SHARED, lock);
    }

    @Override
    protected Stock createView(@Nullable Thread thread) {
        return new Stock(this, thread);
    }

    static final class Stock extends ReservingView {
        private Stock(Stocks global, @Nullable Thread thread) {
            super(global, thread);
        }

        boolean tryTakeAndLeaveGuard(Room room, long amount) {
            if (!findRoomOrLeaveGuard(room, amount)) {
                return false;
            }
            publishTotal(total() + amount);
            leaveGuard();
            return true;
        }

        /**
         * Adds {@code amount} to this stock unless it would then hold more than {@code most}, and returns whether it
         * did. The caller is in the guard, and leaves it either way.
         */
        boolean tryPutAndLeaveGuard(Room room, long amount, long most) {
            try {
                if (amount > most - roomLeft()) {
                    return false;
                }
                room.expectReturn();
                publishTotal(total() - amount);
                return true;
            } finally {
                leaveGuard();
            }
        }

        @Override
        protected void publishPending() {}

        @Override
        protected void takeSnapshot() {}
    }
}
