package io.mdt.types.field;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;

/** Counts what waiting threads cost. */
final class Meters {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private Meters() {}

    /** Returns how often the threads have parked, in all. A park that returns at once counts too. */
    @SuppressWarnings("deprecation") // Its successor came with Java 19.
    static long parksOf(Collection<Thread> threads) {
        long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
        return Arrays.stream(THREADS.getThreadInfo(ids))
                .filter(Objects::nonNull)
                .mapToLong(ThreadInfo::getWaitedCount)
                .sum();
    }

    /** Returns the most times that the threads park in a second from now on, measured over a third of one. */
    static double parksPerSecond(Collection<Thread> threads) throws InterruptedException {
        long start = System.nanoTime();
        long before = parksOf(threads);
        Thread.sleep(333);
        return (parksOf(threads) - before) * 1e9 / (System.nanoTime() - start);
    }
}
