package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.RemovingIterator;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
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
        return element != null && global.removeMatches(element::equals, 1);
    }

    /** The inherited one would search from the head for each element. The filter runs outside the merge lock. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        requireNonNull(filter, "filter");
        IdentityHashMap<E, Integer> occurrences = new IdentityHashMap<>();
        for (E element : global.copy()) {
            if (filter.test(element)) {
                occurrences.merge(element, 1, Integer::sum);
            }
        }
        return !occurrences.isEmpty()
                && global.removeMatches(element -> countOff(element, occurrences), Integer.MAX_VALUE);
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
                global.copy().iterator(), element -> global.removeMatches(queued -> queued == element, 1));
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private static <E> boolean countOff(E element, IdentityHashMap<E, Integer> occurrences) {
        int left = occurrences.getOrDefault(element, 0);
        if (left > 0) {
            occurrences.put(element, left - 1);
        }
        return left > 0;
    }
}
