package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/** Tells threads apart without keeping hold of them. */
public final class Threads {
    /** How many busy threads one object keeps apart at most: a power of two, and up to four for each processor. */
    public static final int MOST_KEPT_APART =
            Integer.highestOneBit(4 * Runtime.getRuntime().availableProcessors());

    /** The library is compiled for Java 17, which has no {@code Thread.isVirtual()}. */
    private static final @Nullable Class<?> VIRTUAL =
            Class.forName(Thread.class.getModule(), "java.lang.VirtualThread");

    private Threads() {}

    /** Returns whether it is one of the JDK's usual virtual threads. Only speed and memory depend on the answer. */
    public static boolean isVirtual(Thread thread) {
        return thread.getClass() == VIRTUAL;
    }

    /**
     * Returns a negative number that stands for the calling thread, with the thread's id in its lower half. Storing the
     * thread itself would cost a barrier of the collector. A subclass can make up its id, so its identity hash code is
     * added.
     */
    static long token() {
        Thread thread = Thread.currentThread();
        boolean trusted = thread.getClass() == Thread.class || isVirtual(thread);
        long identity = trusted ? 0 : (long) System.identityHashCode(thread) << Integer.SIZE;
        return (thread.getId() ^ identity) | Long.MIN_VALUE;
    }
}
