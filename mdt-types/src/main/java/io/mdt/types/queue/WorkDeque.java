package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import org.jspecify.annotations.Nullable;

/**
 * Work that threads make for themselves and share when others need it, as in a parallel traversal, in place of a
 * {@code ConcurrentLinkedDeque} or the queues of a {@code ForkJoinPool}. Each element comes out exactly once. Elements
 * are not null.
 *
 * <pre>{@code
 * WorkDeque<Path> folders = WorkDeque.create();
 * folders.push(Path.of("."));
 * Path own = folders.pop();
 * Path next = own != null ? own : folders.steal();
 * }</pre>
 *
 * <p>A view's pending elements are its own stack, for {@link #push} and {@link #pop}. The global view is a queue, for
 * {@link #steal}. A merge moves a view's whole stack there, oldest first. Views also share on their own: once a steal
 * has emptied the global view, the next view to push moves the older half of its stack there. So {@code pop} can return
 * null at any time after a steal or a merge, and a worker's loop is {@code pop}, or else {@code steal}.
 *
 * @param <E> the type of the elements
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class WorkDeque<E> implements Mergeable<WorkDeque.View<E>> {
    private final DequeGlobal<E> global;

    private WorkDeque(MergePolicy policy) {
        this.global = new DequeGlobal<>(policy);
    }

    /** Returns a new deque whose views share only what thieves need. */
    public static <E> WorkDeque<E> create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new deque that also merges by {@code policy}, which counts pushes. */
    public static <E> WorkDeque<E> create(MergePolicy policy) {
        return new WorkDeque<>(policy);
    }

    /** Pushes on the calling thread's stack. It takes the merge lock only to share, or to let the stack grow. */
    public void push(E element) {
        requireNonNull(element, "element");
        global.local().push(element);
    }

    /** Removes and returns the newest element of the calling thread's stack, or returns null. It never steals. */
    public @Nullable E pop() {
        View<E> view = global.localIfPresent();
        return view == null ? null : view.pop();
    }

    /**
     * Removes and returns the oldest element of the global view. If that is empty, it first moves the older half of one
     * view's stack there, whether the owner is running, idle or dead. It returns null only if it found every stack
     * empty, though not all at one instant. Takes the merge lock, and may have to look at every view.
     */
    public @Nullable E steal() {
        return global.steal();
    }

    /** Returns the exact number of elements: those in the global view after {@link #mergeAll()}. */
    public long size() {
        global.mergeAll();
        return global.mergedSize();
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
        return "WorkDeque[mergedSize=" + global.mergedSize() + "]";
    }

    /**
     * A local view of a {@link WorkDeque}.
     *
     * @param <E> the type of the elements
     */
    public sealed interface View<E> extends LocalView permits DequeView {
        /** Pushes on this view's stack. */
        void push(E element);

        /** Removes and returns the newest element of this view's stack, or returns null. */
        @Nullable
        E pop();

        /** Does {@link WorkDeque#steal}. */
        @Nullable
        E steal();
    }
}
