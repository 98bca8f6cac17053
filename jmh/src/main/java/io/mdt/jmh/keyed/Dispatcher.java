package io.mdt.jmh.keyed;

import io.mdt.runtime.keyed.TaskOptions;
import java.util.concurrent.Executor;

/**
 * A contender's way to run each key's tasks in order. Benchmarks ask for their executors before the measured time, so
 * the rivals never look a key up or create its queue there, as ours does.
 */
interface Dispatcher {
    /** Returns what takes the tasks of a key. The rivals have no use for the options. */
    Executor executorOf(Integer key, TaskOptions options);

    default Executor executorOf(Integer key) {
        return executorOf(key, TaskOptions.DEFAULT);
    }
}
