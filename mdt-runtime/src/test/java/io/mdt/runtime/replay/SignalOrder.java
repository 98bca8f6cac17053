package io.mdt.runtime.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;

/** A program that shows in what order signalled threads regain a lock. A checked-in log depends on its operations. */
final class SignalOrder {
    static final int WAITERS = 4;

    private final Schedule schedule;
    private final Lock lock;
    private final Condition signalled;

    // These are guarded by the lock.
    private final List<Integer> owners = new ArrayList<>();
    private int nextToWait = WAITERS - 1;

    private SignalOrder(Schedule schedule) {
        this.schedule = schedule;
        this.lock = schedule.newLock();
        this.signalled = lock.newCondition();
    }

    /**
     * Threads 3, 2, 1 and 0 wait in that order. Thread 4 signals, unlocks, and at once locks again. Returns the order in
     * which they then own the lock.
     */
    static List<Integer> run(Schedule schedule, Consumer<Condition> signal) {
        SignalOrder program = new SignalOrder(schedule);
        schedule.run(WAITERS + 1, thread -> program.runThread(thread, signal));
        return program.owners;
    }

    // A failure ends the whole run, and these conditions never wake spuriously.
    @SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
    private void runThread(int thread, Consumer<Condition> signal) {
        lock.lock();
        while (nextToWait != (thread == WAITERS ? -1 : thread)) {
            lock.unlock();
            lock.lock();
        }
        if (thread == WAITERS) {
            signal.accept(signalled);
            lock.unlock();
            lock.lock();
        } else {
            nextToWait--;
            // The earlier a thread waits, the later its logical time is.
            schedule.tick(10L * thread);
            signalled.awaitUninterruptibly();
        }
        owners.add(thread);
        lock.unlock();
    }
}
