package io.mdt.types.limit;

import static io.mdt.core.internal.Step.NOTHING;

import io.mdt.core.internal.Guard;
import io.mdt.core.internal.GuardedObject;
import io.mdt.core.internal.MergeLock;
import io.mdt.core.internal.Step;
import io.mdt.types.internal.Room;

/** The few stocks of permits or tokens that a limit's callers borrow, as others borrow shared views. */
final class Stocks extends GuardedObject<Stocks.Stock> {
    Stocks(MergeLock lock) {
        super(lock, /* lends= */ true);
    }

    /** Takes {@code amount} from a stock, which {@code room} refills if need be, and returns whether it did. */
    boolean tryTake(Room<Stock> room, long amount) {
        Step.OfAmount<Stock> take = Stock::tryTake;
        return update(null, take, amount) || room.reserveAndUpdate(null, take, NOTHING, amount);
    }

    @Override
    protected Stock createShared() {
        return new Stock();
    }

    static final class Stock extends Guard {
        // A cache line between the guard's words and the next object.
        long after1, after2, after3, after4, after5, after6, after7;

        private Stock() {
            super(null);
        }

        private boolean tryTake(long amount) {
            if (amount > room) {
                return false;
            }
            room -= amount;
            return true;
        }
    }
}
