package io.mdt.types.field;

import java.util.List;

/** For the threads that a {@code Worker} cannot stand in for. */
final class Threads {
    private Threads() {}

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
