package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a work deque: a stack in a ring, from {@link #bottom} up to {@link #top}.
 *
 * <p>A push only publishes the new top, since it touches no element that a merger could take. A pop runs in the
 * guard, since it must know whether it or a merger gets the element. A ring above {@link #MOST_CAPACITY_KEPT} is given
 * up by whoever empties it, so a push into such a large ring runs in the guard too.
 */
final class DequeView<E> extends AbstractView implements WorkDeque.View<E> {
    private static final VarHandle TOP = Handles.field(MethodHandles.lookup(), "top", long.class);
    private static final int MIN_CAPACITY = 32;
    private static final int MOST_CAPACITY_KEPT = 4096;
    private static final @Nullable Object[] NO_RING = {};

    private final DequeGlobal<E> global;

    /**
     * The slots of the stack, whose number is a power of two, or zero. The owner replaces the array under the merge
     * lock or in the guard, and a merger with the owner excluded. A push that races with that finds either a large
     * ring, and so enters the guard, or one with no room.
     */
    private @Nullable Object[] ring = new Object[MIN_CAPACITY];
    /**
     * The position of the oldest element. Raised under the merge lock with the owner excluded. The volatile write gives
     * the owner the emptied slots.
     */
    private volatile long bottom;
    /** The position above the newest element. The owner writes it with release; mergers read with acquire. */
    private long top;

    // A cache line between the owner's fields and the next object.
    long after1, after2, after3, after4, after5, after6, after7;

    DequeView(DequeGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void push(E element) {
        requireNonNull(element, "element");
        checkOpen();
        if (global.isLow() && hasPending()) {
            makeWay();
        }
        while (!tryPush(element)) {
            makeWay();
        }
        countUnguardedUpdate();
    }

    private boolean tryPush(E element) {
        @Nullable Object[] slots = ring;
        return slots.length <= MOST_CAPACITY_KEPT
                ? tryPushInto(slots, element)
                : global.update(this, (view, pushed) -> view.tryPushInto(view.ring, pushed), element);
    }

    private boolean tryPushInto(@Nullable Object[] slots, E element) {
        if (top - bottom >= slots.length) {
            return false;
        }
        slots[slotOf(top, slots)] = element;
        TOP.setRelease(this, top + 1);
        return true;
    }

    /**
     * Looks at the newest element before the guard. Only the owner fills a slot, so it finds either that element, or a
     * slot or a ring that a merger has emptied. The guard then tells whether the element is still there.
     */
    @Override
    @SuppressWarnings("unchecked") // Only elements are pushed.
    public @Nullable E pop() {
        checkOpen();
        @Nullable Object[] slots = ring;
        E newest = slots.length == 0 ? null : (E) slots[slotOf(top - 1, slots)];
        return global.update(this, (view, unused) -> view.removeNewest(), 0L) ? newest : null;
    }

    private boolean removeNewest() {
        long position = top - 1;
        if (position < bottom) {
            return false;
        }
        int slot = slotOf(position, ring);
        TOP.setRelease(this, position);
        ring[slot] = null;
        dropLargeRingIfEmpty(position);
        return true;
    }

    @Override
    public @Nullable E steal() {
        checkOpen();
        return global.steal();
    }

    /**
     * Returns whether the stack has elements. The inherited count of updates cannot tell, since pops and steals empty
     * the stack too.
     */
    @Override
    public boolean hasPending() {
        checkThread();
        return top != bottom;
    }

    /** Moves the older half of the stack to the global view, and returns whether there was any. For mergers. */
    boolean shareHalf() {
        return share(2);
    }

    @Override
    protected void publishPending() {
        share(1);
    }

    @Override
    protected void release() {
        global.forget(this);
    }

    /**
     * Shares half of the stack if thieves need work, and grows the ring if it is full. This comes before the element is
     * stored, so a push that runs out of memory has not added it.
     */
    private void makeWay() {
        global.runLocked(() -> {
            if (global.isLow()) {
                shareHalf();
            }
            if (top - bottom == ring.length) {
                grow();
            }
        });
    }

    private void grow() {
        @Nullable Object[] grown = new Object[Math.max(MIN_CAPACITY, Math.multiplyExact(2, ring.length))];
        for (long position = bottom; position < top; position++) {
            grown[slotOf(position, grown)] = elementAt(position);
        }
        ring = grown;
    }

    /**
     * Moves the oldest {@code 1 / parts} of the stack, rounded up, to the global view, and returns whether there was
     * any. An empty stack is passed without disturbing its owner. The merge lock is held.
     */
    private boolean share(int parts) {
        if (publishedTop() == bottom) {
            return false;
        }
        return global.callExcluding(this, () -> {
            long from = bottom;
            long to = from + (publishedTop() - from + parts - 1) / parts;
            if (from < to) {
                moveToGlobal(from, to);
            }
            return from < to;
        });
    }

    private long publishedTop() {
        return (long) TOP.getAcquire(this);
    }

    private void moveToGlobal(long from, long to) {
        Queue<E> elements = new ArrayDeque<>((int) (to - from));
        for (long position = from; position < to; position++) {
            elements.add(elementAt(position));
        }
        global.append(elements);
        for (long position = from; position < to; position++) {
            ring[slotOf(position, ring)] = null;
        }
        bottom = to;
        dropLargeRingIfEmpty(publishedTop());
    }

    private void dropLargeRingIfEmpty(long newTop) {
        if (ring.length > MOST_CAPACITY_KEPT && newTop == bottom) {
            ring = NO_RING;
        }
    }

    @SuppressWarnings("unchecked") // Only elements are pushed.
    private E elementAt(long position) {
        return (E) requireNonNull(ring[slotOf(position, ring)]);
    }

    private static int slotOf(long position, @Nullable Object[] ring) {
        return (int) position & (ring.length - 1);
    }
}
