package io.mdt.core.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The words that keep an owner, other borrowers and mergers apart, in front of the state that they guard. Only
 * {@link GuardedObject} changes them.
 *
 * <p>HotSpot lays a superclass's {@code long} fields out before a subclass's, each in their order. So the padding here
 * lies before all that an owner writes, and a subclass that has such fields ends with as much.
 */
public abstract class Guard extends ThreadTable.Entry {
    static final VarHandle HOLDER = Handles.field(MethodHandles.lookup(), "holder", long.class);
    static final long FREE = 0;

    long before1, before2, before3, before4, before5, before6, before7;

    /**
     * The {@linkplain Threads#token() token} of the thread in the guard. It enters by compare-and-set and leaves with
     * release, so whoever finds the guard free sees all that was written in it.
     */
    volatile long holder;

    /** Whether a merger keeps the owner out. Only the holder of the merge lock writes it. */
    volatile boolean excluded;

    /** Creates a free guard, which belongs to {@code thread} or to no thread. */
    protected Guard(@Nullable Thread thread) {
        super(thread);
    }
}
