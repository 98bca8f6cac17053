package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.WorkerThreads.SOON;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.internal.Heap;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class QueueMemoryTest {
    private static final int BURST = 1 << 18;

    @Test
    void anIdleWorkerLetsGoOfTheRequestsThatItRan() {
        WorkerThreads threads = new WorkerThreads();
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(1).capacity(BURST).threadFactory(threads).build()) {
            long before = Heap.liveBytes();
            for (int request = 0; request < BURST; request++) {
                scheduler.submit(Op.READ, () -> true);
            }
            scheduler.quiesce();
            SOON.until(() -> WorkerThreads.isAsleep(threads.get(0)));

            // Each request took at least 32 bytes.
            assertThat(Heap.liveBytes() - before).isLessThan(16L * BURST);
        }
    }
}
