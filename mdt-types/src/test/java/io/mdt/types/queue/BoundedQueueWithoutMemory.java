package io.mdt.types.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Wakeup;
import io.mdt.types.testing.Await;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Dequeues in a full heap while the lock is busy and two producers wait, who then cannot allocate. It runs in a JVM of
 * its own, and prints what came of it.
 */
final class BoundedQueueWithoutMemory {

    private final BoundedQueueGlobal<String> queue = new BoundedQueueGlobal<>(1, MergePolicy.manual());
    private final AtomicInteger acceptedPuts = new AtomicInteger();
    private final AtomicInteger failedPuts = new AtomicInteger();

    // The main thread starts the consumer with the first, and the consumer answers with the second.
    private volatile boolean mayDequeue;
    private volatile String dequeued;

    public static void main(String[] args) {
        // The first round has memory, and loads the classes that the second one could not.
        new BoundedQueueWithoutMemory().run(false);
        BoundedQueueWithoutMemory round;
        // A round in which the JVM freed something of its own, so that a put succeeded, has not tried the producers.
        do {
            round = new BoundedQueueWithoutMemory();
            round.run(true);
        } while (round.dequeued != null && round.acceptedPuts.get() > 0);
        System.out.println("dequeued: " + round.dequeued + ", failed puts: " + round.failedPuts);
    }

    private void run(boolean fullHeap) {
        assertThat(queue.newView().weakEnqueue("first")).isTrue();
        startWaitingProducer();
        startWaitingProducer();
        // This moves the head to the element now. In the dequeue, that would free a segment.
        assertThat(queue.segments.isEmpty()).isFalse();
        Thread consumer = startDaemon(this::consume);

        queue.runLocked(() -> {
            if (fullHeap) {
                FullHeap.fill();
            }
            mayDequeue = true;
            while (consumer.getState() == Thread.State.RUNNABLE) {
                Thread.onSpinWait();
            }
        });
        // The bound only turns a hang into a failure.
        for (int pauses = 0; pauses < 30_000 && !isSettled(); pauses++) {
            LockSupport.parkNanos(1_000_000);
        }
        FullHeap.release();
    }

    private boolean isSettled() {
        return dequeued != null && (acceptedPuts.get() > 0 || failedPuts.get() == 2);
    }

    /** The producer first queues for the lock, which allocates once in its life when a thread does. */
    private void startWaitingProducer() {
        Thread producer = queue.callLocked(() -> {
            Thread started = startDaemon(this::produce);
            Await.until(() -> LockSupport.getBlocker(started) != null);
            return started;
        });
        Await.until(() -> LockSupport.getBlocker(producer) instanceof Wakeup);
    }

    private void produce() {
        try {
            queue.enqueue("second", Long.MAX_VALUE);
            acceptedPuts.incrementAndGet();
        } catch (OutOfMemoryError | InterruptedException failure) {
            failedPuts.incrementAndGet();
        }
    }

    private void consume() {
        while (!mayDequeue) {
            Thread.onSpinWait();
        }
        try {
            dequeued = queue.dequeue();
        } catch (OutOfMemoryError lost) {
            // The main thread gives up waiting for the element.
        }
    }

    /** The thread stays alive, since its end would free memory. */
    private Thread startDaemon(Runnable work) {
        Thread thread = new Thread(() -> {
            work.run();
            while (true) {
                LockSupport.park(this);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
