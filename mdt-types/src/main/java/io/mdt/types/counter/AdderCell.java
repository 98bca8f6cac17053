package io.mdt.types.counter;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;

/**
 * One busy thread's part of a {@link MergingLongAdder}. Only that thread writes the running total, so a reset cannot
 * clear it, and moves a watermark instead. A cell stays in its adder for good, so no reader can miss it or count it
 * twice.
 */
final class AdderCell {
    private static final VarHandle OWNER = Handles.field(MethodHandles.lookup(), "owner", WeakReference.class);
    private static final VarHandle TOTAL = Handles.field(MethodHandles.lookup(), "total", long.class);

    /**
     * The thread that adds to this cell. Changed by compare-and-set. An update reads it plainly: it asks only whether
     * the owner is its own thread, and no other thread ever makes it so. In a race with the cell's publication it may
     * be null.
     */
    private WeakReference<Thread> owner;

    // HotSpot lays fields of one size out in this order, so a cache line of padding lies on each side.
    long before1, before2, before3, before4, before5, before6, before7;

    /** All that was ever added. The owner writes it with release, and others read it with acquire. */
    private long total;

    /** The watermark: the total as of the last reset. Written under this cell's monitor. */
    private volatile long taken;

    long after1, after2, after3, after4, after5, after6, after7;

    AdderCell(Thread thread) {
        owner = new WeakReference<>(thread);
    }

    boolean belongsTo(Thread thread) {
        WeakReference<Thread> current = owner;
        return current != null && current.refersTo(thread);
    }

    void add(long amount) {
        TOTAL.setRelease(this, total + amount);
    }

    /**
     * Returns what was added since the last reset. The watermark is read first, so the total is at least as new as the
     * one that the watermark came from.
     */
    long sum() {
        long watermark = taken;
        return (long) TOTAL.getAcquire(this) - watermark;
    }

    /**
     * Returns the sum, and moves the watermark up to the total. It is synchronized because a compare-and-set would not
     * do: the total can fall, so a slow reset could find an old watermark back in place.
     */
    synchronized long sumThenReset() {
        long current = (long) TOTAL.getAcquire(this);
        long sum = current - taken;
        taken = current;
        return sum;
    }

    /**
     * Makes {@code heir} the owner if the present one has ended. All that a thread did happens-before another finds it
     * dead, so the heir goes on from its last total.
     */
    void takeOverIfAbandoned(Thread heir) {
        WeakReference<?> former = (WeakReference<?>) OWNER.getAcquire(this);
        if (!(former.get() instanceof Thread thread && thread.isAlive())) {
            boolean unused = OWNER.compareAndSet(this, former, new WeakReference<>(heir));
        }
    }
}
