package io.mdt.runtime.internal;

import java.lang.management.ManagementFactory;

/** Measures memory, for the tests of all packages. */
public final class Heap {
    private Heap() {}

    /** Returns the bytes in use after a full collection. */
    public static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
