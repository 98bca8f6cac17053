package io.mdt.core.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The words that keep an owner, other borrowers and mergers apart, in front of the state that they guard. Only
 * {@link GuardedObject} enters a guard or closes it.
 *
 * <p>It refers to its thread weakly, because a dead thread keeps its fields, and since Java 19 its task. It is the
 * reference rather than holding one, to save a load on every weak operation.
 *
 * <p>HotSpot lays a superclass's {@code long} fields out before a subclass's, each in their order. So the padding here
 * lies before all that an owner writes, and a subclass that has such fields ends with as much.
 */
public abstract class Guard extends WeakReference<@Nullable Thread> {
    static final VarHandle HOLDER = Handles.field(MethodHandles.lookup(), "holder", long.class);
    static final long FREE = 0;

    /** Whether it is a thread's, which it stays after that thread is collected. */
    final boolean tied;
    /** Asked for once, since {@code getId} can be overridden and user code must not run under the lock. */
    final long threadId;

    long before1, before2, before3, before4, before5, before6, before7;

    /**
     * The {@linkplain Threads#token() token} of the thread in the guard. It enters by compare-and-set and leaves with
     * release, so whoever finds the guard free sees all that was written in it.
     */
    volatile long holder;

    /**
     * What the owner may still use up in the guard, in a type with a bound. The holder of the merge lock changes it
     * while the owner is outside. It lies here since a fence costs more after stores to two cache lines.
     */
    public long room;

    /** Whether a merger keeps the owner out. Only the holder of the merge lock writes it. */
    volatile boolean excluded;

    /** Creates a free guard, which belongs to {@code thread} or to no thread. */
    protected Guard(@Nullable Thread thread) {
        super(thread);
        this.tied = thread != null;
        this.threadId = thread == null ? 0 : thread.getId();
    }
}
