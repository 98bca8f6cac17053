package io.mdt.runtime.ordered;

/** What a worker does while its queue is empty, or while it waits for others at a sequential request. */
public enum Waiting {
    /** It parks at once. This uses the least CPU time, and each meeting of workers costs a wake-up. */
    BARRIER,

    /** It spins for some microseconds, or yields a few times if there are more workers than cores, and then parks. */
    SPINNING,

    /**
     * It runs concurrent requests from the other workers' queues, and spins and parks when there are none. The default.
     */
    STEALING
}
