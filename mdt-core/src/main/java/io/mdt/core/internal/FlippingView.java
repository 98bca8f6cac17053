package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/** The local view of a {@link FlippingGlobal}. It has a pending state for each parity of the epoch. */
public abstract class FlippingView extends AbstractView {
    private final FlippingGlobal<?> global;

    // These are made once, so that an update allocates nothing even if it merges.
    private final Runnable publishBoth = this::publishBoth;
    private final Runnable mergeByCount = super::mergeByCountLocked;

    /** The epoch of the latest update. Written in the guard, so a reader that finds it new sees all earlier updates. */
    private volatile long seenEpoch;

    /** How many updates came before {@link #seenEpoch}, whose write publishes it. */
    private long updatesBeforeEpoch;

    /** Creates a view with nothing pending. */
    @SuppressWarnings("this-escape") // The method references are only stored.
    protected FlippingView(FlippingGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /**
     * Does {@link #publishPending()} for the pending state of one parity, which the caller has to itself. The owner may
     * be updating the other.
     */
    protected abstract void publish(int parity);

    /** Lets a view give up memory after a merge, before its updates are marked as merged. It must not throw. */
    protected void afterPublishing() {}

    /** Starts every step, before any user code or count, and returns the parity of the state that it may change. */
    protected final int beginStep() {
        long epoch = global.epoch;
        if (epoch != seenEpoch) {
            updatesBeforeEpoch = updates();
            seenEpoch = epoch;
        }
        return parityOf(epoch);
    }

    @Override
    protected final void publishPending() {
        global.runExcluding(this, publishBoth);
        afterPublishing();
    }

    /** The other parity is empty unless a read has failed, and then its updates are the older ones. */
    private void publishBoth() {
        publish(parityOf(global.epoch - 1));
        publish(parityOf(global.epoch));
    }

    /** Another borrower's update may have stalled. Then the merge stays due, for the view's next update. */
    @Override
    final void mergeByCountLocked() {
        global.runExcluding(this, /* patiently= */ false, mergeByCount);
    }

    /** Merges the updates from before the flip, and disturbs none that comes after. The merge lock is held. */
    final void mergeOldEpoch() {
        long epoch = global.epoch;
        // A thread that is dead without having seen the flip has nothing in the new parity.
        boolean finished = hasDeadOwner() && seenEpoch != epoch;
        // A busy owner may hardly ever be found outside the guard, but it soon shows that it has seen the flip.
        for (int failures = 0; holder != FREE && seenEpoch != epoch; failures++) {
            Backoff.nap(this, failures);
        }
        // An update publishes its epoch before its count, so if the epoch is still old afterwards, so is this count.
        long counted = count();
        long oldUpdates = seenEpoch == epoch ? updatesBeforeEpoch : counted;
        publish(parityOf(epoch - 1));
        afterPublishing();
        markMerged(oldUpdates);
        if (finished) {
            global.drop(this);
        }
    }

    private static int parityOf(long epoch) {
        return (int) epoch & 1;
    }
}
