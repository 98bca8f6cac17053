package io.mdt.types.queue;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.core.internal.Wakeup;
import java.util.Collection;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A queue for many producers and consumers, in place of a {@code LinkedBlockingQueue} or one of JCTools. It is hybrid
 * in that its enqueues may be weak, and so be handed over in batches, while its dequeues are strong.
 *
 * <pre>{@code
 * HybridQueue<String> lines = HybridQueue.bounded(1024);
 * if (!lines.weakEnqueue("first")) {
 *     lines.put("first");     // it is full, so wait for room
 * }
 * String line = lines.take(); // it finds weak enqueues too
 * }</pre>
 *
 * <p>Each element is handed out exactly once. A view's weak enqueues come out in order, and the elements of one merge
 * are adjacent. With strong operations alone it is a linearizable first-in, first-out queue. Elements are not null.
 *
 * <p>An element can overtake those that other threads have pending. So before you enqueue one that tells a consumer to
 * stop, call {@link #mergeAll()}.
 *
 * <p>Enqueues return false only if the queue is {@linkplain #bounded(int) bounded} and full.
 *
 * @param <E> the type of the elements
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class HybridQueue<E> implements Mergeable<HybridQueue.View<E>> {
    private final QueueGlobal<E> global;

    private HybridQueue(QueueGlobal<E> global) {
        this.global = global;
    }

    /** Returns a new queue that merges only when asked to, or when a consumer would have to wait. */
    public static <E> HybridQueue<E> create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new queue that also merges by {@code policy}. */
    public static <E> HybridQueue<E> create(MergePolicy policy) {
        return new HybridQueue<>(new QueueGlobal<>(policy));
    }

    /**
     * Returns a new queue whose pending and merged elements together never exceed {@code capacity}.
     *
     * <p>Views reserve room in advance. An enqueue is refused only if the queue is really full: it first takes back the
     * room that other views hold, and runs {@link #mergeAll()}, so that consumers see what fills it. A weak enqueue
     * costs a fence, and the merge lock when its view's room runs out. A drain takes that lock for each claim,
     * and the elements keep their room until its target has them.
     *
     * @throws IllegalArgumentException if {@code capacity} is not positive
     */
    public static <E> HybridQueue<E> bounded(int capacity) {
        return bounded(capacity, MergePolicy.manual());
    }

    /**
     * Returns a new {@linkplain #bounded(int) bounded} queue that also merges by {@code policy}.
     *
     * @throws IllegalArgumentException if {@code capacity} is not positive
     */
    public static <E> HybridQueue<E> bounded(int capacity, MergePolicy policy) {
        requirePositive(capacity, "capacity");
        return new HybridQueue<>(new BoundedQueueGlobal<>(capacity, policy));
    }

    /** Enqueues in the calling thread's view. Wait-free, unless it is bounded or the policy makes it merge. */
    public boolean weakEnqueue(E element) {
        requireNonNull(element, "element");
        return global.local().weakEnqueue(element);
    }

    /** Enqueues in the global view, ahead of all pending elements. Takes the merge lock. */
    public boolean strongEnqueue(E element) {
        return global.enqueue(requireNonNull(element, "element"));
    }

    /**
     * Enqueues in the global view, behind the calling thread's pending elements, and waits for room if need be.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public void put(E element) throws InterruptedException {
        boolean enqueued;
        do {
            enqueued = offer(element, Long.MAX_VALUE, NANOSECONDS);
        } while (!enqueued);
    }

    /**
     * Does {@link #put}, but returns false once the timeout has passed.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        requireNonNull(element, "element");
        long nanos = startWaiting(timeout, unit);
        global.mergeCallersPending();
        return global.enqueue(element, nanos);
    }

    /**
     * Removes and returns the head of the global view, or returns null if the global view is empty. It does not see
     * pending elements, not even the caller's. Lock-free, except as {@link #asBlockingQueue()} says.
     */
    public @Nullable E strongDequeue() {
        return global.dequeue();
    }

    /** Merges the calling thread's view, if it has one, and then does {@link #strongDequeue()}. */
    public @Nullable E mergeAndDequeue() {
        View<E> view = global.localIfPresent();
        return view == null ? global.dequeue() : view.mergeAndDequeue();
    }

    /**
     * Moves up to {@code max} elements from the global view to {@code target}, and returns how many. It is a series
     * of dequeues, which other consumers may come between, but it claims up to 1,024 elements with one atomic
     * instruction. It ends even if producers keep up with it, and is lock-free unless the queue is bounded. The
     * target runs with no lock held. If it throws, the elements
     * that it did not take return to the head, though other consumers may have passed them meanwhile.
     *
     * @throws IllegalArgumentException if {@code max} is negative
     */
    public int strongDrainTo(Collection<? super E> target, int max) {
        return global.drainTo(target, max);
    }

    /**
     * Removes and returns the head, and waits for one if need be. Finding the global view empty, it runs
     * {@link #mergeAll()}, so an idle producer strands nothing, and then sleeps until the next enqueue, weak or strong.
     * As in {@link #put}, a {@code ForkJoinPool} may add a worker meanwhile.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public E take() throws InterruptedException {
        E element;
        do {
            element = poll(Long.MAX_VALUE, NANOSECONDS);
        } while (element == null);
        return element;
    }

    /**
     * Does {@link #take()}, but returns null once the timeout has passed.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return global.poll(startWaiting(timeout, unit));
    }

    /** Returns the exact number of elements: those in the global view after {@link #mergeAll()}. */
    public long size() {
        global.mergeAll();
        return global.mergedSize();
    }

    /** Returns whether {@link #size()} is zero. */
    public boolean isEmpty() {
        return size() == 0;
    }

    /** Returns the number of elements in the global view. Takes the merge lock, but merges nothing. */
    public long mergedSize() {
        return global.mergedSize();
    }

    /**
     * Returns this queue as a {@code BlockingQueue}, such as a {@code ThreadPoolExecutor} takes.
     *
     * <p>Its enqueues are strong, and go behind the calling thread's pending elements. All its reads and removals are
     * exact, so they see the weak enqueues of any thread. {@code contains} and {@code remove(Object)} call
     * {@code equals} under the merge lock, and consumers may have to wait a moment for such a removal. An iterator goes
     * through a copy, and its {@code remove} takes the very occurrence that it returned, if that is still there.
     */
    public BlockingQueue<E> asBlockingQueue() {
        return new BlockingQueueAdapter<>(this, global);
    }

    @Override
    public View<E> local() {
        return global.local();
    }

    @Override
    public View<E> newView() {
        return global.newView();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the global view, and merges nothing. */
    @Override
    public String toString() {
        return "HybridQueue[mergedSize=" + mergedSize() + "]";
    }

    private static long startWaiting(long timeout, TimeUnit unit) throws InterruptedException {
        requireNonNull(unit, "unit");
        Wakeup.checkNotInterrupted();
        return unit.toNanos(timeout);
    }

    /**
     * A local view of a {@link HybridQueue}.
     *
     * @param <E> the type of the elements
     */
    public sealed interface View<E> extends LocalView permits QueueView {
        /** Does {@link HybridQueue#weakEnqueue} in this view. */
        boolean weakEnqueue(E element);

        /** Does {@link HybridQueue#strongEnqueue}. */
        boolean strongEnqueue(E element);

        /** Does {@link HybridQueue#strongDequeue}. */
        @Nullable
        E strongDequeue();

        /** Merges this view, and then does {@link #strongDequeue()}. */
        @Nullable
        E mergeAndDequeue();

        /** Does {@link HybridQueue#strongDrainTo}. */
        int strongDrainTo(Collection<? super E> target, int max);
    }
}
