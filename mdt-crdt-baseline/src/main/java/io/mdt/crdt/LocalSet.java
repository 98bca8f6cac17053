package io.mdt.crdt;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The local view of a {@link TaggedOrSet}: a snapshot, and a log of updates that a merge replays in order. */
final class LocalSet<E> extends AbstractView implements TaggedOrSet.View<E> {
    private final GlobalSet<E> global;
    /** The owner appends at any time. Updates leave only under the merge lock. */
    private final Queue<UnaryOperator<TagSet<E>>> pending = new ConcurrentLinkedQueue<>();

    /** Guarded by the merge lock. */
    private TagSet<E> snapshot;
    /** The snapshot after the pending updates. Only the owner touches it, since no foreign merge changes it. */
    private TagSet<E> visible;

    LocalSet(GlobalSet<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        this.snapshot = global.state;
        this.visible = snapshot;
    }

    @Override
    public void weakAdd(E element) {
        checkOpen();
        global.check(element);
        append(TagSet.addition(element));
    }

    @Override
    public void weakRemove(E element) {
        checkOpen();
        global.check(element);
        pullIfStale();
        append(visible.removal(element));
    }

    private void append(UnaryOperator<TagSet<E>> update) {
        TagSet<E> updated = update.apply(visible);
        pending.add(update);
        visible = updated;
        countUnguardedUpdate();
    }

    @Override
    public boolean weakContains(E element) {
        global.check(element);
        pullIfStale();
        return visible.contains(element);
    }

    @Override
    public boolean strongAdd(E element) {
        checkOpen();
        return global.strongAdd(element);
    }

    @Override
    public boolean strongRemove(E element) {
        checkOpen();
        return global.strongRemove(element);
    }

    @Override
    public boolean strongContains(E element) {
        return global.strongContains(element, this);
    }

    @Override
    public void discard() {
        checkOpen();
        global.runLocked(() -> {
            pending.clear();
            visible = snapshot;
            markNothingPending();
        });
    }

    /** For the owner, with the merge lock held. */
    TagSet<E> applyPendingTo(TagSet<E> state) {
        return state.after(pending);
    }

    @Override
    protected void publishPending() {
        if (isOwnerless()) {
            publishWhatApplies();
            return;
        }
        List<UnaryOperator<TagSet<E>>> batch = List.copyOf(pending);
        TagSet<E> newSnapshot = snapshot.after(batch);
        global.state = global.state.after(batch);
        snapshot = newSnapshot;
        batch.forEach(unused -> pending.remove());
    }

    private void publishWhatApplies() {
        Throwable failures = null;
        for (UnaryOperator<TagSet<E>> update = pending.peek(); update != null; update = pending.peek()) {
            try {
                global.state = update.apply(global.state);
            } catch (VirtualMachineError lack) {
                throw lack;
            } catch (Throwable refusal) {
                failures = Failures.combine(failures, refusal);
            }
            pending.remove();
        }
        Failures.<RuntimeException>rethrow(failures);
    }

    @Override
    protected void takeSnapshot() {
        visible = applyPendingTo(global.state);
        snapshot = global.state;
    }

    @Override
    protected void publishAndTakeSnapshot() {
        takeSnapshot();
        global.state = visible;
        snapshot = visible;
        pending.clear();
    }
}
