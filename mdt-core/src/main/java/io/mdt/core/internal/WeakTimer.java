package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.internal.Alarms.Alarm;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs delayed actions on objects that it holds weakly, and lets no action hold up the others.
 *
 * <p>One thread, the <em>runner</em>, runs the actions in turn. An action may run user code, which may block or take
 * long, so a second thread, the <em>watchdog</em>, runs none and only looks whether an alarm is overdue behind one. If
 * so, it starts a new runner, and the old one ends when its action does. So there is a thread for each action that is
 * stuck, and none for a mere backlog of short ones, which more threads would not clear.
 *
 * <p>Both are daemons that start with the first alarm and end soon after the last, so they pin neither an object nor a
 * class loader. A {@code ScheduledExecutorService} would keep a dropped object's task, and its own threads, until the
 * task was due, and a fixed number of threads can all be stuck.
 */
public final class WeakTimer {
    /** What an action returns if it is not to run again. */
    public static final long STOP = -1;

    /** Longer delays are cut to this, so that no deadline overflows. */
    private static final long MAX_DELAY_NANOS = DAYS.toNanos(100 * 365);

    /** How often a waiting runner looks for objects that were collected, and how soon a failed step is retried. */
    private static final long RECHECK_NANOS = MILLISECONDS.toNanos(250);

    /** How long the threads stay without an alarm, so that an object in occasional use does not keep starting them. */
    private static final long LINGER_NANOS = MILLISECONDS.toNanos(1_000);

    /** How long an action may hold up an alarm that is due. */
    private static final long FULL_PATIENCE_NANOS = MILLISECONDS.toNanos(4);

    private static final long LEAST_PATIENCE_NANOS = FULL_PATIENCE_NANOS / 32;
    private static final long NEVER = Long.MAX_VALUE;

    private final String threadName;
    private final long origin = System.nanoTime();
    private final MergeLock lock = new MergeLock();

    // These are guarded by the lock.
    private final Alarms alarms = new Alarms();
    private @Nullable Thread runner;
    private @Nullable Thread watchdog;

    /** When the runner began its current action, or {@link #NEVER} between actions. */
    private long actionStart = NEVER;

    /** When the runner ends if it finds no alarm. */
    private long runnersEnd;

    /** When the watchdog looks next unless it is woken. */
    private long watchdogsNextLook;

    /** Halved for each runner that gets stuck in a row, so that many stuck actions cost little more than one. */
    private long patienceNanos = FULL_PATIENCE_NANOS;

    /** Creates a timer that has no thread yet. */
    public WeakTimer(String threadName) {
        this.threadName = threadName;
    }

    /**
     * Runs {@code action} on {@code target} after {@code delayNanos}, and never sooner, unless the target is collected
     * first. The action must not capture the target. It returns the delay until its next run, or {@link #STOP}. If this
     * throws, the action will not run.
     */
    public <T> void schedule(T target, long delayNanos, ToLongFunction<? super T> action) {
        lock.run(() -> set(alarms.create(target, action), delayNanos));
    }

    /** The lock is held. */
    private void set(Alarm<?> alarm, long delayNanos) {
        if (runner == null) {
            startRunner();
        }
        if (watchdog == null) {
            LongSupplier look = () -> lock.call(this::replaceRunnerIfStuck);
            watchdog = Daemons.start(threadName + "-watchdog", () -> repeat(look));
        }
        Alarm<?> formerFirst = alarms.first();
        long deadline = now() + Math.min(delayNanos, MAX_DELAY_NANOS);
        alarms.set(alarm, deadline);
        if (!isRunner() && (formerFirst == null || deadline < formerFirst.deadline)) {
            LockSupport.unpark(runner);
        }
        if (deadline + FULL_PATIENCE_NANOS < watchdogsNextLook) {
            watchdogsNextLook = deadline;
            LockSupport.unpark(watchdog);
        }
    }

    /** The lock is held. */
    private void startRunner() {
        Rounds rounds = new Rounds();
        runner = Daemons.start(threadName, () -> repeat(rounds));
        actionStart = NEVER;
        runnersEnd = now() + LINGER_NANOS;
    }

    /** Repeats a round until it returns {@link #STOP}, and sleeps in between for as long as it returns. */
    private void repeat(LongSupplier round) {
        long waitNanos = 0;
        while (waitNanos != STOP) {
            sleep(waitNanos);
            try {
                waitNanos = round.getAsLong();
            } catch (Throwable outOfMemoryOrThreads) {
                waitNanos = RECHECK_NANOS;
            }
        }
    }

    /** Returns how long the watchdog may sleep, or {@link #STOP} if it is to end. The lock is held. */
    private long replaceRunnerIfStuck() {
        if (runner == null) {
            watchdog = null;
            return STOP;
        }
        Alarm<?> first = alarms.first();
        long now = now();
        if (first == null) {
            watchdogsNextLook = NEVER;
            return MAX_DELAY_NANOS;
        }
        if (first.deadline <= now && actionStart <= now - patienceNanos) {
            startRunner();
            patienceNanos = Math.max(LEAST_PATIENCE_NANOS, patienceNanos / 2);
        }
        watchdogsNextLook = Math.max(first.deadline, now) + patienceNanos;
        return watchdogsNextLook - now;
    }

    private boolean isRunner() {
        return runner == Thread.currentThread();
    }

    /** Clears an interrupt that user code has left behind, which would end every park and reach the next action. */
    private void sleep(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(this, nanos);
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    /** The rounds of one runner. A round that fails keeps its alarm here, so the next one goes on with it. */
    private final class Rounds implements LongSupplier {
        /** The alarm that this thread has taken from the timer, and has not yet set again or let go. */
        private @Nullable Alarm<?> taken;

        private long takensDelayNanos;
        private long waitNanos;

        /** Rings the first alarm if it is due, and returns how long to sleep, or {@link #STOP}. */
        @Override
        public long getAsLong() {
            lock.run(() -> {
                endAction();
                waitNanos = isRunner() ? takeDueAlarm() : STOP;
            });
            if (taken != null) {
                ring(taken);
            }
            return waitNanos;
        }

        private void endAction() {
            if (taken == null) {
                return;
            }
            if (isRunner()) {
                actionStart = NEVER;
                runnersEnd = now() + LINGER_NANOS;
                patienceNanos = FULL_PATIENCE_NANOS;
            }
            if (takensDelayNanos != STOP) {
                set(taken, takensDelayNanos);
            }
            taken = null;
        }

        private long takeDueAlarm() {
            Alarm<?> first = alarms.first();
            long now = now();
            long untilDue = (first == null ? runnersEnd : first.deadline) - now;
            if (untilDue > 0) {
                return Math.min(untilDue, RECHECK_NANOS);
            }
            if (first == null) {
                runner = null;
                LockSupport.unpark(watchdog);
                return STOP;
            }
            alarms.remove(first);
            actionStart = now;
            taken = first;
            return 0;
        }

        private void ring(Alarm<?> alarm) {
            takensDelayNanos = RECHECK_NANOS;
            try {
                takensDelayNanos = alarm.run();
            } catch (Throwable failure) {
                Failures.log("A timed action failed, and will be retried.", failure);
            }
        }
    }
}
