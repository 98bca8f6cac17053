package io.mdt.runtime.keyed;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** A task that holds its worker until it is released. It notes an interrupt, and goes on waiting. */
final class Blocker implements Runnable {
    private final CompletableFuture<Thread> started = new CompletableFuture<>();
    private final CountDownLatch interrupted = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);

    @Override
    public void run() {
        started.complete(Thread.currentThread());
        try {
            released.await();
        } catch (InterruptedException interrupt) {
            interrupted.countDown();
            awaitUninterruptibly(released);
        }
    }

    /** Returns the thread that runs it. */
    Thread awaitStart() {
        return started.join();
    }

    void awaitInterrupt() {
        awaitUninterruptibly(interrupted);
    }

    void release() {
        released.countDown();
    }
}
