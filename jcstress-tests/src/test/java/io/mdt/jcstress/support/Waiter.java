package io.mdt.jcstress.support;

import java.util.concurrent.locks.LockSupport;

/** Lets one actor hold back until the other has parked. */
public final class Waiter {
    /** Written by the actor that is going to park. */
    private volatile Thread thread;

    public void register() {
        thread = Thread.currentThread();
    }

    public void awaitParked() {
        while (thread == null || thread.getState() == Thread.State.RUNNABLE) {
            LockSupport.parkNanos(1);
        }
    }
}
