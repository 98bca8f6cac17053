package io.mdt.crdt;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The local view of both CRDT counters. It keeps its own entry in fields beside its replica, so that an update costs
 * what it does in a mergeable counter: no look-up and no fence.
 */
final class LocalCounter extends AbstractView implements MapCrdtCounter.View, ArrayCrdtCounter.View {
    private static final VarHandle INCREMENTS = Handles.field(MethodHandles.lookup(), "increments", long.class);
    private static final VarHandle DECREMENTS = Handles.field(MethodHandles.lookup(), "decrements", long.class);

    private final GlobalCounter global;
    /** What this view knows of the other replicas. Only its owner touches it. */
    private final Replica replica;

    /** Set once, under the merge lock, before the view is handed out. */
    private int id;

    // All that was added and subtracted under this id. The owner writes them with release; mergers read with acquire.
    private long increments;
    private long decrements;

    // A cache line between those and the next object.
    long after1, after2, after3, after4, after5, after6, after7;

    /** Whether the id has been given back, and may be another view's. Guarded by the merge lock. */
    private boolean released;

    LocalCounter(GlobalCounter global, @Nullable Thread thread, Replica replica) {
        super(global, thread);
        this.global = global;
        this.replica = replica;
    }

    /** The merge lock is held. */
    void assumeId(int lentId) {
        id = lentId;
        increments = global.replica.increments(id);
        decrements = global.replica.decrements(id);
    }

    @Override
    public void weakIncrement() {
        weakAdd(1);
    }

    @Override
    public void weakDecrement() {
        weakAdd(-1);
    }

    @Override
    public void weakAdd(long amount) {
        checkOpen();
        if (amount >= 0) {
            INCREMENTS.setRelease(this, Math.addExact(increments, amount));
        } else {
            DECREMENTS.setRelease(this, Math.subtractExact(decrements, amount));
        }
        countUnguardedUpdate();
    }

    @Override
    public long weakValue() {
        pullIfStale();
        return replica.value() + aheadOf(replica);
    }

    @Override
    public long strongIncrement() {
        return strongAdd(1);
    }

    @Override
    public long strongDecrement() {
        return strongAdd(-1);
    }

    @Override
    public long strongAdd(long amount) {
        checkOpen();
        return global.strongAdd(amount);
    }

    @Override
    public long strongValue() {
        checkThread();
        return global.strongValue(this);
    }

    /** For the owner, with the merge lock held. */
    long pendingAmount() {
        return released ? 0 : aheadOf(global.replica);
    }

    /** Returns by how much this view's entry differs from what {@code other} knows of it. */
    private long aheadOf(Replica other) {
        return increments - decrements - other.valueOf(id);
    }

    /** The decrements are read on both sides of the increments, or the pair might be no prefix of the updates. */
    @Override
    protected void publishPending() {
        long seenDecrements;
        long seenIncrements;
        do {
            seenDecrements = (long) DECREMENTS.getAcquire(this);
            seenIncrements = (long) INCREMENTS.getAcquire(this);
        } while (seenDecrements != (long) DECREMENTS.getAcquire(this));
        global.replica.raise(id, seenIncrements, seenDecrements);
    }

    @Override
    protected void takeSnapshot() {
        global.replica.mergeInto(replica);
    }

    @Override
    protected void release() {
        released = true;
        global.takeBack(id);
    }
}
