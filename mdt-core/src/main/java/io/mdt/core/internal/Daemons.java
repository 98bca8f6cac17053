package io.mdt.core.internal;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;

/** Makes the library's own threads, which keep no JVM alive. */
public final class Daemons {
    private Daemons() {}

    /** Returns a factory of daemon threads that inherit no thread-locals. They may run user code, or a driver's. */
    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(null, work, name, 0, /* inheritThreadLocals= */ false);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** Starts one that the whole JVM shares, and that therefore keeps no class loader of whoever needs it first. */
    static Thread start(String name, Runnable work) {
        Thread thread = withoutCallersLoaders(() -> named(name).newThread(work));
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
