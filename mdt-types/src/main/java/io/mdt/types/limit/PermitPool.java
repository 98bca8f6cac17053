package io.mdt.types.limit;

import static io.mdt.core.internal.Step.NOTHING;

import io.mdt.types.internal.Room;
import io.mdt.types.limit.Stocks.Stock;

/**
 * The available permits of a {@link Permits}, as room that its {@link Stocks} reserve. A release goes to the stock that
 * the caller borrows, where its next acquire usually finds it.
 */
final class PermitPool extends Room<Stock> {
    /** While there are no more permits than this, the stocks cannot make their number overflow. */
    private static final long FAR_FROM_OVERFLOW = Long.MAX_VALUE / 2;

    private static final long MOST_PER_STOCK = 1L << 40;

    private final Stocks stocks;

    /** What a release may fill a stock up to. Written while the owners are paused, and read in the guard. */
    private long mostPerStock;

    PermitPool(Stocks stocks, long permits) {
        super(stocks, permits);
        this.stocks = stocks;
        gathered();
    }

    boolean tryAcquire(long permits) {
        return mightFit(permits) && stocks.tryTake(this, permits);
    }

    void release(long permits) {
        if (!stocks.update(null, (stock, pool, unused, amount) -> pool.tryPut(stock, amount), this, NOTHING, permits)) {
            releaseUnderLock(permits);
        }
    }

    private boolean tryPut(Stock stock, long permits) {
        if (permits > mostPerStock - stock.room) {
            return false;
        }
        expectReturn();
        stock.room += permits;
        return true;
    }

    /**
     * Releases permits that the caller's stock has refused, unless their number would overflow. The stocks' owners stay
     * paused from the count until {@link #mostPerStock} is set anew, or their releases could come on top of this one.
     */
    private void releaseUnderLock(long permits) {
        stocks.runPaused(() -> {
            long available = gather();
            if (permits > Long.MAX_VALUE - available) {
                throw new IllegalArgumentException(
                        "permits would overflow the " + available + " that are available: " + permits);
            }
            add(permits);
            gathered();
        });
    }

    @Override
    protected void gathered() {
        mostPerStock = unreserved() <= FAR_FROM_OVERFLOW ? MOST_PER_STOCK : 0;
    }
}
