package io.mdt.types.queue;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.types.internal.AppendingGlobal;
import io.mdt.types.internal.Chunk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a queue, and the consumers that wait for it.
 *
 * <p>A weak enqueue wakes nobody, so while there are views one waiting consumer, the <em>watcher</em>, merges them
 * every few milliseconds, and the others sleep until they are signalled. A merge signals one consumer. A consumer that
 * stops waiting signals the next if there are elements left or views to watch.
 */
sealed class QueueGlobal<E> extends AppendingGlobal<QueueView<E>> permits BoundedQueueGlobal {
    private static final long WATCH_NANOS = MILLISECONDS.toNanos(2);

    final SegmentList<E> segments = new SegmentList<>();

    private final Condition changed = newCondition();

    /** Whether a waiting consumer is the watcher. Guarded by the merge lock. */
    private boolean watched;

    QueueGlobal(MergePolicy policy) {
        super(policy);
    }

    /** Performs the strong enqueue, unless the queue is full. */
    boolean enqueue(E element) {
        append(element);
        return true;
    }

    /** Performs the strong enqueue, waiting up to {@code nanos} for room. */
    boolean enqueue(E element, long nanos) throws InterruptedException {
        return enqueue(element);
    }

    int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Nullable
    E dequeue() {
        return segments.poll();
    }

    /** Dequeues, and merges every view if that is what it takes to find an element. */
    final @Nullable E dequeueExactly() {
        E element = dequeue();
        if (element == null) {
            mergeAll();
            element = dequeue();
        }
        return element;
    }

    /** Merges every view, and returns the first element that {@code matches}. */
    final @Nullable E findFirst(Predicate<? super E> matches) {
        lock();
        try {
            return mergeAndSearch().first(matches);
        } finally {
            unlock();
        }
    }

    /** Merges every view, removes the first {@code max} elements that match, and returns whether there were any. */
    final boolean removeMatches(Predicate<? super E> matches, int max) {
        lock();
        try {
            int removed = mergeAndSearch().remove(matches, max);
            elementsLeft(removed);
            return removed > 0;
        } finally {
            unlock();
        }
    }

    /** Merges every view, and returns the elements in order. */
    final List<E> copy() {
        List<E> copy = new ArrayList<>();
        lock();
        try {
            mergeAndSearch().copyTo(copy);
            return copy;
        } finally {
            unlock();
        }
    }

    /** Follows each dequeue or removal under the merge lock. */
    void elementsLeft(int count) {}

    final int drainTo(Collection<? super E> target, int max) {
        requireNonNull(target, "target");
        requireNotNegative(max, "max");
        return drain(target, max);
    }

    int drain(Collection<? super E> target, int max) {
        try {
            return segments.drainTo(target, max);
        } catch (Throwable failure) {
            // A consumer may have gone to sleep while the elements that are now put back were away.
            signal();
            throw failure;
        }
    }

    /** Dequeues, waiting up to {@code nanos} for an element to appear in any view. */
    final @Nullable E poll(long nanos) throws InterruptedException {
        E element = dequeue();
        if (element != null) {
            return element;
        }
        lock();
        try {
            return awaitElement(nanos);
        } finally {
            if (!segments.isEmpty() || needsWatcher()) {
                changed.signal();
            }
            unlock();
        }
    }

    final long mergedSize() {
        lock();
        try {
            return segments.size();
        } finally {
            unlock();
        }
    }

    private SegmentSearch<E> mergeAndSearch() {
        mergeAllLocked();
        return new SegmentSearch<>(segments);
    }

    private @Nullable E awaitElement(long nanos) throws InterruptedException {
        for (long remaining = nanos; ; remaining = await(remaining)) {
            E element = segments.poll();
            if (element == null) {
                mergeAllLocked();
                element = segments.poll();
            }
            if (element != null) {
                elementsLeft(1);
                return element;
            }
            if (remaining <= 0) {
                return null;
            }
        }
    }

    /** Waits once, as the watcher if one is needed, and returns the time that remains. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private long await(long nanos) throws InterruptedException {
        if (!needsWatcher()) {
            return changed.awaitNanos(nanos);
        }
        watched = true;
        try {
            long watch = Math.min(nanos, WATCH_NANOS);
            return nanos - watch + changed.awaitNanos(watch);
        } finally {
            watched = false;
        }
    }

    private boolean needsWatcher() {
        return !watched && viewCount() > 0;
    }

    private void signal() {
        lock();
        try {
            changed.signal();
        } finally {
            unlock();
        }
    }

    @Override
    protected final void link(Chunk chunk, long from, long to) {
        // The signal comes first because it can run out of memory. It takes effect only once the lock is free.
        changed.signal();
        segments.append(chunk, from, to);
    }

    @Override
    protected final void admit(QueueView<E> view) {
        if (!watched) {
            changed.signal();
        }
    }

    @Override
    protected QueueView<E> createView(@Nullable Thread thread) {
        return new QueueView<>(this, thread);
    }
}
