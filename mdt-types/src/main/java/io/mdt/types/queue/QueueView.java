package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.AppendingView;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The local view of a queue. */
sealed class QueueView<E> extends AppendingView implements HybridQueue.View<E> permits BoundedQueueView {
    private final QueueGlobal<E> global;

    QueueView(QueueGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        // A consumer that is already asleep has not asked this view.
        requestNotice();
    }

    @Override
    public boolean weakEnqueue(E element) {
        append(requireNonNull(element, "element"));
        return true;
    }

    @Override
    public boolean strongEnqueue(E element) {
        checkOpen();
        return global.enqueue(requireNonNull(element, "element"));
    }

    @Override
    public @Nullable E strongDequeue() {
        checkOpen();
        return global.dequeue();
    }

    @Override
    public @Nullable E mergeAndDequeue() {
        merge();
        return global.dequeue();
    }

    @Override
    public int strongDrainTo(Collection<? super E> target, int max) {
        checkOpen();
        return global.drainTo(target, max);
    }

    /** A queue has no weak reads, so it keeps no snapshot. */
    @Override
    protected void takeSnapshot() {}
}
