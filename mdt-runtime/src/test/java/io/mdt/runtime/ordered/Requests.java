package io.mdt.runtime.ordered;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;

/** Requests that wait. They fail in the end, so that a test which fails can still close its scheduler. */
final class Requests {
    private static final int PATIENCE_SECONDS = 30;

    private Requests() {}

    static Callable<Boolean> heldUntil(CountDownLatch gate) {
        return () -> {
            if (!gate.await(PATIENCE_SECONDS, SECONDS)) {
                throw new TimeoutException("the gate stayed shut");
            }
            return true;
        };
    }

    /** Returns a request that succeeds only if it is running that many times at once. */
    static Callable<Boolean> together(int times) {
        CountDownLatch running = new CountDownLatch(times);
        return () -> {
            running.countDown();
            return heldUntil(running).call();
        };
    }
}
