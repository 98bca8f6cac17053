package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.RemovingIterator;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A hybrid queue as a {@code BlockingQueue}, whose enqueues are strong and whose reads are exact. */
final class BlockingQueueAdapter<E> extends AbstractQueue<E> implements BlockingQueue<E> {
    private final HybridQueue<E> queue;
    private final QueueGlobal<E> global;

    BlockingQueueAdapter(HybridQueue<E> queue, QueueGlobal<E> global) {
        this.queue = queue;
        this.global = global;
    }

    @Override
    public boolean offer(E element) {
        requireNonNull(element, "element");
        global.mergeCallersPending();
        return global.enqueue(element);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return queue.offer(element, timeout, unit);
    }

    @Override
    public void put(E element) throws InterruptedException {
        queue.put(element);
    }

    @Override
    public @Nullable E poll() {
        return global.dequeueExactly();
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return queue.poll(timeout, unit);
    }

    @Override
    public E take() throws InterruptedException {
        return queue.take();
    }

    @Override
    public @Nullable E peek() {
        return global.findFirst(element -> true);
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return element != null && global.findFirst(element::equals) != null;
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && global.removeFirst(element::equals);
    }

    /**
     * Removes the elements that match. The filter runs outside the merge lock, and sees all elements before any is
     * removed, so a filter that throws removes nothing.
     */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        requireNonNull(filter, "filter");
        List<QueuePosition<E>> matches = global.copy();
        matches.removeIf(position -> !filter.test(position.element()));
        return global.removeAll(matches);
    }

    @Override
    public void clear() {
        global.clear();
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        requireNonNull(elements, "elements");
        return removeIf(elements::contains);
    }

    @Override
    public boolean retainAll(Collection<?> elements) {
        requireNonNull(elements, "elements");
        return removeIf(element -> !elements.contains(element));
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super E> target, int max) {
        requireNonNull(target, "target");
        if (target instanceof BlockingQueueAdapter<?> adapter && adapter.global == global) {
            throw new IllegalArgumentException("target must not be the queue itself");
        }
        global.mergeAll();
        return global.drainTo(target, Math.max(0, max));
    }

    @Override
    public int size() {
        return (int) Math.min(queue.size(), Integer.MAX_VALUE);
    }

    @Override
    public int remainingCapacity() {
        return global.remainingCapacity();
    }

    @Override
    public Iterator<E> iterator() {
        return new RemovingIterator<>(
                global.copy().iterator(), QueuePosition::element, position -> global.removeAll(List.of(position)));
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
