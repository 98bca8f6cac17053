package io.mdt.types.queue;

import static io.mdt.core.internal.Arguments.requirePrivateViews;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import java.util.LinkedList;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The global view of a work deque: the batches that views have shared, oldest first. */
final class DequeGlobal<E> extends GlobalView<DequeView<E>> {
    // These are guarded by the merge lock.
    @SuppressWarnings("JdkObsolete") // An ArrayDeque that cannot grow has added its element, and lost all others.
    private final Queue<Queue<E>> batches = new LinkedList<>();

    private long size;

    /**
     * The open view that was last stolen from, if any, where the next thief starts its search. If each started at the
     * first view, it would have to pass all the emptied ones.
     */
    private @Nullable DequeView<E> lastVictim;

    /**
     * Whether a steal has left the global view empty, which asks the next owner that pushes to share. Written under the
     * merge lock; owners poll it without.
     */
    private volatile boolean low;

    DequeGlobal(MergePolicy policy) {
        super(requirePrivateViews(policy, "a deque's view is its thread's own stack"));
    }

    boolean isLow() {
        return low;
    }

    /** Takes over a queue that is not empty. The merge lock is held. If it throws, it has changed nothing. */
    void append(Queue<E> elements) {
        batches.add(elements);
        size += elements.size();
        setLow(false);
    }

    @Nullable
    E steal() {
        return callLocked(() -> {
            if (batches.isEmpty()) {
                lastVictim = findView(lastVictim, DequeView::shareHalf);
            }
            E element = removeFirst();
            setLow(batches.isEmpty());
            return element;
        });
    }

    /** Makes sure that no search starts at a view that is being closed. The merge lock is held. */
    void forget(DequeView<E> closing) {
        if (lastVictim == closing) {
            lastVictim = null;
        }
    }

    long mergedSize() {
        return callLocked(() -> size);
    }

    private @Nullable E removeFirst() {
        Queue<E> batch = batches.peek();
        if (batch == null) {
            return null;
        }
        E element = batch.remove();
        size--;
        if (batch.isEmpty()) {
            batches.remove();
        }
        return element;
    }

    /** Sets {@link #low}. Every push reads that flag, so it is written only if it changes. */
    private void setLow(boolean isLow) {
        if (low != isLow) {
            low = isLow;
        }
    }

    @Override
    protected DequeView<E> createView(@Nullable Thread thread) {
        return new DequeView<>(this, thread);
    }
}
