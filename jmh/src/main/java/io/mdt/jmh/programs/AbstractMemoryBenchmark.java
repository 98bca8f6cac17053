package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.lang.ref.Reference;
import java.util.Objects;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Measures what an object retains while its threads live on: how much the live heap shrinks when it is dropped. */
// This collector leaves nothing dead behind, and reports the heap to the byte.
@Fork(
        value = 1,
        jvmArgsAppend = {"-XX:+UseSerialGC", "-XX:MarkSweepAlwaysCompactCount=1"})
public abstract class AbstractMemoryBenchmark extends AbstractProgramBenchmark {
    /** The result that matters. JMH prints the sum over the iterations, and the suite their mean. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Retained {
        public double kilobytes;
    }

    /** Makes and uses the object, and returns what checks it and lets go of it. */
    abstract AutoCloseable createAndUse() throws Exception;

    @Benchmark
    public void retain(Retained retained) throws Exception {
        AutoCloseable subject = createAndUse();
        try {
            long with = liveBytes();
            subject.close();
            retained.kilobytes = (with - liveBytes()) / 1000.0;
        } finally {
            // Whatever else it holds must be in both readings.
            Reference.reachabilityFence(subject);
        }
    }

    /** Runs a part on each of the pool's threads. Without the barrier, a quick thread would take several. */
    final void onEveryWorker(Part part) throws InterruptedException, ExecutionException {
        CyclicBarrier allStarted = new CyclicBarrier(workers);
        sumOverWorkers(worker -> {
            allStarted.await();
            return part.run(worker);
        });
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum();
    }
}
