package io.mdt.jcstress.queue;

import java.util.concurrent.locks.LockSupport;

/** Lets one actor hold back until the other has parked. */
final class Waiter {
    /** Written by the actor that is going to park. */
    private volatile Thread thread;

    void register() {
        thread = Thread.currentThread();
    }

    void awaitParked() {
        while (thread == null || thread.getState() == Thread.State.RUNNABLE) {
            LockSupport.parkNanos(1);
        }
    }
}
