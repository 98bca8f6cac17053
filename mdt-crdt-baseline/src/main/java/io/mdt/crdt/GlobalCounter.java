package io.mdt.crdt;

import static io.mdt.core.internal.Arguments.requirePrivateViews;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Failures;
import io.mdt.core.internal.GlobalView;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The global view of both CRDT counters. It is a replica with an entry of its own, for strong updates, and it lends
 * the other ids to views. A view that gets a used id counts on from where the last one stopped.
 */
final class GlobalCounter extends GlobalView<LocalCounter> {
    private static final int OWN_ID = 0;

    private final Supplier<Replica> emptyReplica;
    private final int maxViews;

    // These are guarded by the merge lock.
    final Replica replica;
    private final BitSet lentIds = new BitSet();

    /** The replicas must have room for the ids from zero to {@code maxViews}, inclusive. */
    GlobalCounter(Supplier<Replica> emptyReplica, int maxViews, MergePolicy policy) {
        super(requirePrivateViews(policy, "a CRDT's view is a replica"));
        this.emptyReplica = emptyReplica;
        this.maxViews = maxViews;
        this.replica = emptyReplica.get();
    }

    @Override
    protected LocalCounter createView(@Nullable Thread thread) {
        return new LocalCounter(this, thread, emptyReplica.get());
    }

    @Override
    protected void admit(LocalCounter view) {
        if (count() == maxViews) {
            Failures.<RuntimeException>rethrow(sweepDeadViews());
        }
        if (count() == maxViews) {
            throw new IllegalStateException(
                    "all " + maxViews + " replicas are in use: close a view, or create the counter with more replicas");
        }
        int id = lentIds.nextClearBit(OWN_ID + 1);
        lentIds.set(id);
        view.assumeId(id);
    }

    /** The merge lock is held. */
    void takeBack(int id) {
        lentIds.clear(id);
    }

    long strongAdd(long amount) {
        return callLocked(() -> {
            add(amount);
            return replica.value();
        });
    }

    /** Returns the global value plus what {@code view}, if there is one, has pending. */
    long strongValue(@Nullable LocalCounter view) {
        return callLocked(() -> replica.value() + (view == null ? 0 : view.pendingAmount()));
    }

    long sum() {
        mergeAll();
        return strongValue(null);
    }

    long sumThenReset() {
        return callLocked(() -> {
            mergeAllLocked();
            long sum = replica.value();
            add(-sum);
            return sum;
        });
    }

    private void add(long amount) {
        long increments = Math.addExact(replica.increments(OWN_ID), Math.max(amount, 0));
        long decrements = Math.subtractExact(replica.decrements(OWN_ID), Math.min(amount, 0));
        replica.raise(OWN_ID, increments, decrements);
    }
}
