package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Step;
import io.mdt.types.internal.AppendingView;
import io.mdt.types.internal.Room;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The local view of a queue. If that has a capacity, it appends in the guard, so that its room can be taken back. */
final class QueueView<E> extends AppendingView implements HybridQueue.View<E> {
    private final QueueGlobal<E> global;

    /** Where the view reserves its room, or null if the queue has no capacity. */
    private final @Nullable Room<QueueView<E>> bound;

    // A cache line between the owner's fields and the next object.
    long after1, after2, after3, after4, after5, after6, after7;

    QueueView(QueueGlobal<E> global, @Nullable Room<QueueView<E>> bound, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        this.bound = bound;
        // A consumer that is already asleep has not asked this view.
        requestNotice();
    }

    @Override
    public boolean weakEnqueue(E element) {
        requireNonNull(element, "element");
        if (bound == null) {
            append(element);
            return true;
        }
        checkOpen();
        Step.Of<QueueView<E>, E> step = QueueView::appendIfRoom;
        return global.update(this, step, element) || bound.reserveAndUpdate(this, step, element, 1);
    }

    private boolean appendIfRoom(E element) {
        if (room == 0) {
            return false;
        }
        appendInGuard(element);
        room--;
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

    @Override
    protected void release() {
        if (bound != null) {
            bound.takeBackFrom(this);
        }
    }
}
