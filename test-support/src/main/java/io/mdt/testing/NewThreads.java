package io.mdt.testing;

import java.util.concurrent.Executor;

/** Runs tasks that must not wait for each other, as they would in the common pool on a small machine. */
public final class NewThreads {
    /** Starts a thread for each task. */
    public static final Executor ONE_PER_TASK = task -> new Thread(task).start();

    private NewThreads() {}
}
