package io.mdt.types.field;

import java.util.List;
import java.util.concurrent.ThreadFactory;

/** For the threads that a {@code Worker} cannot stand in for. */
final class Threads {
    private Threads() {}

    /** Returns a factory of virtual threads, by reflection, since the tests are compiled for Java 17. */
    static ThreadFactory virtual() throws ReflectiveOperationException {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        return (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }

    static void runToTheEnd(List<Thread> threads) throws InterruptedException {
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only the test's speed depends on it.
    static void stepAside() {
        Thread.yield();
    }
}
