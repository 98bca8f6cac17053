package io.mdt.jmh.keyed;

import io.mdt.runtime.keyed.TaskOptions;
import java.util.concurrent.Executor;

/** A contender's way to run each key's tasks in order. Every contender looks the key up for each task. */
interface Dispatcher {
    /** Returns what takes the tasks of a key. The rivals have no use for the options. */
    Executor executorOf(Integer key, TaskOptions options);

    default Executor executorOf(Integer key) {
        return executorOf(key, TaskOptions.DEFAULT);
    }
}
