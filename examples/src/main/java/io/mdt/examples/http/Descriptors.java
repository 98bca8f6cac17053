package io.mdt.examples.http;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Semaphore;

/**
 * The file descriptors that the server may use, one for each socket and each open file. It leaves some to the JVM, which
 * takes a class file that it cannot open for a class that does not exist, and never tries again.
 */
final class Descriptors {
    private static final int LEFT_TO_THE_JVM = 16;
    /** A socket and a file, without which it could serve nobody. */
    private static final int FEWEST = 2;

    private final Semaphore free = new Semaphore(countUsable());

    boolean tryTake() {
        return free.tryAcquire();
    }

    void giveBack() {
        free.release();
    }

    private static int countUsable() {
        // The JVM opens each jar of the class path when a search first gets to it, and keeps it open. This gets to all.
        ClassLoader.getSystemResource("no/such/resource");
        // A limit below zero stands for none.
        if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                && system.getMaxFileDescriptorCount() > 0) {
            long unused = system.getMaxFileDescriptorCount() - system.getOpenFileDescriptorCount();
            return (int) Math.max(FEWEST, Math.min(unused - LEFT_TO_THE_JVM, Integer.MAX_VALUE));
        }
        return Integer.MAX_VALUE;
    }
}
