package io.mdt.examples;

import io.mdt.types.limit.Permits;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;

/** Lets only so many requests run at once, and turns away those that would wait too long. */
public final class ConcurrencyLimit {
    private final Permits running;
    private final Duration patience;

    public ConcurrencyLimit(int most, Duration patience) {
        this.running = Permits.create(most);
        this.patience = patience;
    }

    public <T> T serve(Callable<T> request) throws Exception {
        if (!running.tryAcquire(1, patience)) {
            throw new RejectedExecutionException("too many requests are running");
        }
        try {
            return request.call();
        } finally {
            running.release();
        }
    }
}
