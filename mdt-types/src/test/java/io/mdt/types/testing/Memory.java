package io.mdt.types.testing;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import org.openjdk.jol.info.GraphStats;

/** Measures memory by size and by reachability. */
public final class Memory {
    private Memory() {}

    /** Returns the bytes that {@code root} reaches. A thread's view reaches its thread, and so most of the heap. */
    public static long sizeOf(Object root) {
        return GraphStats.parseInstance(root).totalSize();
    }

    public static long liveHeapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    public static void awaitCollected(List<? extends Reference<?>> references) {
        for (Reference<?> reference : references) {
            if (!reference.refersTo(null)) {
                Await.collected(reference);
            }
        }
    }
}
