package io.mdt.runtime.internal;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where one thread waits, so that waking it costs a single load while it is awake.
 *
 * <p>The sleeper announces itself and then tests its condition. A waker makes the condition true and then looks for the
 * announcement. The condition must be volatile too: then one of the two sees the other.
 */
public final class Sleeper {
    /** The length of a sleep that only a waker ends. */
    public static final long FOREVER = Long.MAX_VALUE;

    private static final VarHandle THREAD = Handles.field(MethodHandles.lookup(), "thread", Thread.class);
    private static final boolean CAN_SPIN = Runtime.getRuntime().availableProcessors() > 1;

    static {
        // Uses each handle and class once now, since the first use takes memory, which a waker may not have.
        new Sleeper().tryClear(null);
        LockSupport.unpark(null);
        Backoff.pause(0);
    }

    /** The thread, while it is asleep. Whoever clears it, other than the thread itself, unparks it. */
    private volatile @Nullable Thread thread;

    /** Creates a sleeper that is awake. */
    public Sleeper() {}

    /** Spins until {@code ready} is true or about {@code nanos} have passed, and returns whether it is. */
    public static boolean spin(BooleanSupplier ready, long nanos) {
        if (nanos == 0 || !CAN_SPIN) {
            return ready.getAsBoolean();
        }
        long start = System.nanoTime();
        while (!ready.getAsBoolean()) {
            if (System.nanoTime() - start > nanos) {
                return false;
            }
            Backoff.pause(0);
        }
        return true;
    }

    /**
     * Parks once, unless {@code ready} is true. Like any parking, it ends at an interrupt and may end for no reason.
     */
    public void sleep(BooleanSupplier ready, long nanos) {
        thread = Thread.currentThread();
        try {
            // A condition that takes a lock may park, and use up a waker's permit. The cleared field still shows that a
            // waker came.
            if (ready.getAsBoolean() || thread == null) {
                return;
            }
            if (nanos == FOREVER) {
                LockSupport.park(this);
            } else {
                LockSupport.parkNanos(this, nanos);
            }
        } finally {
            thread = null;
        }
    }

    /**
     * Spins for about {@code spinNanos} and then parks, until {@code ready} is true. It keeps an interrupt for later.
     */
    public void await(BooleanSupplier ready, long spinNanos) {
        boolean interrupted = false;
        for (boolean done = spin(ready, spinNanos); !done; done = ready.getAsBoolean()) {
            interrupted |= Thread.interrupted();
            sleep(ready, FOREVER);
        }
        Backoff.restoreInterrupt(interrupted);
    }

    /** Returns whether the thread is asleep, or about to be. */
    public boolean isAsleep() {
        return thread != null;
    }

    /** Wakes the thread, and returns whether it was asleep. */
    public boolean wake() {
        Thread asleep = thread;
        if (asleep == null || !tryClear(asleep)) {
            return false;
        }
        LockSupport.unpark(asleep);
        return true;
    }

    private boolean tryClear(@Nullable Thread asleep) {
        return THREAD.compareAndSet(this, asleep, null);
    }
}
