package io.mdt.core.internal;

import java.security.AccessController;
import java.security.PrivilegedAction;

/** Starts the library's own threads, which keep nothing of whoever happens to need them first. */
final class Daemons {
    private Daemons() {}

    /** Starts a daemon thread that inherits neither thread-locals nor a context class loader. */
    static Thread start(String name, Runnable work) {
        Thread thread = withoutCallersLoaders(() -> new Thread(null, work, name, 0, false));
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        thread.start();
        return thread;
    }

    /** Before Java 24, a new thread also captures the class loaders of all code on its creator's stack. */
    @SuppressWarnings("removal")
    private static Thread withoutCallersLoaders(PrivilegedAction<Thread> creation) {
        return Runtime.version().feature() < 24 ? AccessController.doPrivileged(creation) : creation.run();
    }
}
