package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs delayed actions on objects that it holds weakly. Its one daemon thread starts with the first alarm and ends
 * after the last, so it pins neither an object nor a class loader. A {@code ScheduledExecutorService} would keep a
 * dropped object's task, and its own thread, until the task was due.
 */
public final class WeakTimer {
    /** What an action returns if it is not to run again. */
    public static final long STOP = -1;

    /** Longer delays are cut to this, so that no deadline overflows. */
    private static final long MAX_DELAY_NANOS = DAYS.toNanos(100 * 365);
    /** How often a waiting thread looks for objects that were collected, and how soon a failed action is retried. */
    private static final long RECHECK_NANOS = MILLISECONDS.toNanos(250);

    private final String threadName;
    private final long origin = System.nanoTime();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final MergeLock lock = new MergeLock();

    // These, and the alarms' mutable fields, are guarded by the lock.
    private final NavigableSet<Alarm<?>> alarms = new TreeSet<>(Alarm.SOONEST_FIRST);
    private long alarmsCreated;
    private @Nullable Thread thread;

    /** Creates a timer that has no thread yet. */
    public WeakTimer(String threadName) {
        this.threadName = threadName;
    }

    /**
     * Runs {@code action} on {@code target} after {@code delayNanos}, and never sooner, unless the target is collected
     * first. The action must not capture the target. It returns the delay until its next run, or {@link #STOP}.
     */
    public <T> void schedule(T target, long delayNanos, ToLongFunction<? super T> action) {
        lock.lock();
        try {
            forgetCollected();
            if (thread == null) {
                thread = startThread();
            }
            Alarm<T> alarm = new Alarm<>(target, collected, action, alarmsCreated++);
            add(alarm, delayNanos);
            if (alarms.first() == alarm) {
                LockSupport.unpark(thread);
            }
        } finally {
            lock.unlock();
        }
    }

    /** The thread inherits neither thread-locals nor a context class loader from whoever happens to start it. */
    private Thread startThread() {
        Thread started = withoutCallersLoaders(() -> new Thread(null, this::serve, threadName, 0, false));
        started.setDaemon(true);
        started.setContextClassLoader(null);
        started.start();
        return started;
    }

    /** Before Java 24, a new thread also captures the class loaders of all code on its creator's stack. */
    @SuppressWarnings("removal")
    private static Thread withoutCallersLoaders(PrivilegedAction<Thread> creation) {
        return Runtime.version().feature() < 24 ? AccessController.doPrivileged(creation) : creation.run();
    }

    private void serve() {
        boolean serving = true;
        while (serving) {
            try {
                serving = ringOrWait();
            } catch (Throwable failure) {
                // Out of memory. The alarm is still set, so the next round tries it again.
                LockSupport.parkNanos(this, RECHECK_NANOS);
            }
        }
    }

    /** Rings the first alarm if it is due, or else waits a while. Returns false if there is none left. */
    private boolean ringOrWait() {
        Alarm<?> alarm;
        long waitNanos;
        lock.lock();
        try {
            forgetCollected();
            if (alarms.isEmpty()) {
                thread = null;
                return false;
            }
            alarm = alarms.first();
            waitNanos = alarm.deadline - now();
        } finally {
            lock.unlock();
        }
        if (waitNanos > 0) {
            // An interrupt would end every park at once, and this thread has no caller to pass it to.
            Thread.interrupted();
            LockSupport.parkNanos(this, Math.min(waitNanos, RECHECK_NANOS));
        } else {
            ring(alarm);
        }
        return true;
    }

    private void ring(Alarm<?> alarm) {
        long delayNanos = RECHECK_NANOS;
        try {
            delayNanos = alarm.run();
        } catch (Throwable failure) {
            Failures.log("A timed action failed, and will be retried.", failure);
        } finally {
            reset(alarm, delayNanos);
        }
    }

    /** The successor is added before the alarm is removed, so that running out of memory loses neither. */
    private void reset(Alarm<?> alarm, long delayNanos) {
        lock.lock();
        try {
            Alarm<?> successor = delayNanos == STOP ? null : alarm.successor(collected, alarmsCreated++);
            if (successor != null) {
                add(successor, delayNanos);
            }
            alarms.remove(alarm);
        } finally {
            lock.unlock();
        }
    }

    private void add(Alarm<?> alarm, long delayNanos) {
        alarm.deadline = now() + Math.min(delayNanos, MAX_DELAY_NANOS);
        alarms.add(alarm);
    }

    private void forgetCollected() {
        for (Reference<?> alarm = collected.poll(); alarm != null; alarm = collected.poll()) {
            alarms.remove((Alarm<?>) alarm);
        }
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    private static final class Alarm<T> extends WeakReference<T> {
        static final Comparator<Alarm<?>> SOONEST_FIRST = Comparator.<Alarm<?>>comparingLong(alarm -> alarm.deadline)
                .thenComparingLong(alarm -> alarm.serialNumber);

        private final ToLongFunction<? super T> action;
        private final long serialNumber;
        private long deadline;

        Alarm(T target, ReferenceQueue<Object> collected, ToLongFunction<? super T> action, long serialNumber) {
            super(target, collected);
            this.action = action;
            this.serialNumber = serialNumber;
        }

        long run() {
            T target = get();
            return target == null ? STOP : action.applyAsLong(target);
        }

        @Nullable
        Alarm<T> successor(ReferenceQueue<Object> collected, long nextSerialNumber) {
            T target = get();
            return target == null ? null : new Alarm<>(target, collected, action, nextSerialNumber);
        }
    }
}
