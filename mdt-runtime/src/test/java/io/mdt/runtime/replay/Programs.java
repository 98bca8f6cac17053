package io.mdt.runtime.replay;

import io.mdt.core.internal.Failures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.junit.jupiter.api.function.Executable;

/** Ways to write and run the tests' programs. */
final class Programs {
    private Programs() {}

    /** Runs one thread for each body. */
    static void run(Schedule schedule, Executable... bodies) {
        schedule.run(bodies.length, thread -> {
            try {
                bodies[thread].execute();
            } catch (Throwable failure) {
                Failures.<RuntimeException>rethrow(failure);
            }
        });
    }

    /** Runs a program by logical time, records it, and replays that. The program makes its own assertions. */
    static void inEveryMode(Consumer<Schedule> program) {
        program.accept(Schedule.deterministic());
        program.accept(replaying(logOf(program)));
    }

    static byte[] logOf(Consumer<Schedule> program) {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        program.accept(Schedule.recording(log));
        return log.toByteArray();
    }

    static Schedule replaying(byte[] log) {
        return Schedule.replaying(new ByteArrayInputStream(log));
    }

    /** Waits for a latch in an external call, so that the wait holds nobody up and a replay skips it. */
    static void meet(Schedule schedule, CountDownLatch latch) {
        schedule.external(() -> latch.await());
    }

    static void holding(Lock lock, Executable body) throws Throwable {
        lock.lock();
        try {
            body.execute();
        } finally {
            lock.unlock();
        }
    }

    static <T> Future<T> inBackground(Callable<T> call) {
        FutureTask<T> task = new FutureTask<>(call);
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        return task;
    }
}
