package io.mdt.runtime.stage;

import io.mdt.runtime.internal.StageHost;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The waits that one executor's workers are in. A stage's task may be queued behind any of those workers. */
final class WaitingWorkers {
    private static final Map<StageHost, WaitingWorkers> BY_HOST = Collections.synchronizedMap(new WeakHashMap<>());

    // Each waiting thread adds and removes its own wait in these.
    final List<WorkerWait> waits = new CopyOnWriteArrayList<>();
    /** The waits of threads outside this executor that depend on it. They are woken when {@link #waits} grows. */
    final List<WorkerWait> watchers = new CopyOnWriteArrayList<>();

    private WaitingWorkers() {}

    static WaitingWorkers of(StageHost host) {
        return BY_HOST.computeIfAbsent(host, unused -> new WaitingWorkers());
    }

    void add(WorkerWait wait) {
        waits.add(wait);
        watchers.forEach(WorkerWait::wake);
    }
}
