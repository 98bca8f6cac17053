package io.mdt.jmh.common;

/** How every contender waits for another thread: it spins briefly, then yields, in case that thread has no core. */
public final class Backoff {
    private static final int SPINS = 128;

    private Backoff() {}

    /** Pauses once. Lost work would be awaited for ever; JMH's time-out interrupts that, and the run fails. */
    public static void pause(int earlierFailures) {
        if (earlierFailures < SPINS) {
            Thread.onSpinWait();
        } else {
            yieldUnlessInterrupted();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler here.
    private static void yieldUnlessInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new IllegalStateException("timed out waiting for another thread: work was lost or repeated");
        }
        Thread.yield();
    }
}
