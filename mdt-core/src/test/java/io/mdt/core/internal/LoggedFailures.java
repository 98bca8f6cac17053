package io.mdt.core.internal;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;

/** Collects the failures that the library logs, and keeps them off the console. */
final class LoggedFailures implements AutoCloseable {
    private final Logger logger = Logger.getLogger("io.mdt");
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private volatile Runnable afterEach = () -> {};

    LoggedFailures() {
        logger.setFilter(record -> {
            failures.add(record.getThrown());
            afterEach.run();
            return false;
        });
    }

    /** Has the logger run {@code userCode} for each failure that it is given. */
    void afterEach(Runnable userCode) {
        afterEach = userCode;
    }

    int timesLogged(Throwable failure) {
        return Collections.frequency(failures, failure);
    }

    @Override
    public void close() {
        logger.setFilter(null);
    }
}
