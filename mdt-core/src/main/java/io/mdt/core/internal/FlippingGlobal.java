package io.mdt.core.internal;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.MergeLock.Wait;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A global view whose exact reads are consistent, and hold up no writer.
 *
 * @param <V> the type of the local views
 */
public abstract class FlippingGlobal<V extends FlippingView> extends GlobalView<V> {
    /*
     * Design: the flip.
     *
     * Merging views one after another gives a sum of different instants, which can hold a refund without its sale.
     * Pausing all owners gives one instant, but stops them for as long as the read takes. So here the object has an
     * epoch, and each view has a pending state for either parity of it. An update enters its guard, reads the epoch,
     * and changes that parity's state. A reader takes the merge lock, flips the epoch, and waits only for the updates
     * that are in their guards and may have read the old one. It then has all old states to itself, and merges them
     * while the owners go on in the new ones. The idea is that of HdrHistogram's WriterReaderPhaser, without a word
     * that all writers write.
     *
     * Why the read is consistent. All accesses to the epoch are volatile, and so have one order. If an update happened
     * before one that read the old epoch, it read the old epoch too, or an older one. Its view was registered by then,
     * and the reader lists the views after the flip. And it had entered its guard before the flip, so the reader waits
     * until it has left, or until a later update in that view has seen the new epoch.
     *
     * Nothing else reaches the global view meanwhile, since every other merge and every strong update needs the lock,
     * which the reader keeps until it has its result. What was merged earlier came before the flip.
     *
     * Why no writer waits. A weak update never waits for a lock that a reader holds. Its view is registered, and shared
     * views are added, without the merge lock. Its policy's merge and its sweep are put off once the holder has marked
     * itself slow. Readers queue for the lock in turn, so one that loops starves no strong operation.
     *
     * If a merge fails, a view keeps old updates, and a flip would hand their state back to the owner. So the next read
     * first merges every view whole, with its owner excluded, and flips only if that succeeds.
     */

    /** Raised under the merge lock. */
    volatile long epoch;

    /** Whether a view may have updates pending from before the last flip. Guarded by the merge lock. */
    private boolean hasLeftovers;

    /** Creates an object with no views. */
    protected FlippingGlobal(MergePolicy policy, Trait... traits) {
        super(policy, traits);
    }

    /** Performs an exact read: merges every view, and runs {@code read} on the result, under the merge lock. */
    public final <T> T readExactly(Supplier<T> read) {
        Result<T> result = new Result<>(read);
        runLocked(Wait.IN_TURN, () -> {
            mergeAllLocked();
            result.run();
        });
        return result.value();
    }

    @Override
    final boolean readsHoldUpNoWriter() {
        return true;
    }

    /** A new view has no snapshot to take, and so needs no lock. */
    @Override
    final void open(V view) {
        views.add(view);
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // The merge lock is held.
    final @Nullable Throwable mergeViews(boolean byClock) {
        lock.markSlow();
        if (hasLeftovers) {
            Throwable failure = super.mergeViews(byClock);
            if (hasFailed(failure, byClock)) {
                return failure;
            }
        }
        hasLeftovers = true;
        epoch++;
        Throwable failure = views.sweep(FlippingView::mergeOldEpoch, byClock);
        hasLeftovers = hasFailed(failure, byClock);
        return failure;
    }

    /** The clock's sweep does not report a failure that it has reported before. */
    private boolean hasFailed(@Nullable Throwable reported, boolean byClock) {
        return reported != null || (byClock && findView(null, (AbstractView view) -> view.failedByClock) != null);
    }
}
