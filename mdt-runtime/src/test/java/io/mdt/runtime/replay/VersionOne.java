package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.HOURS;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** The logs of version 1 that are checked in, and the program that fits the first of them. */
@SuppressWarnings("WaitNotInLoop") // These conditions never wake spuriously.
final class VersionOne {
    private static final int EXTERNAL_CALLS = 9;
    private static final int WAITS = 4;

    private VersionOne() {}

    static byte[] logs() {
        return read("version-1.hex");
    }

    /** Returns a log that fits {@link SignalOrder}. */
    static byte[] logOfSignalAll() {
        return read("version-1-signal-all.hex");
    }

    private static byte[] read(String resource) {
        try (InputStream in = VersionOne.class.getResourceAsStream(resource)) {
            return HexFormat.of().parseHex(new String(in.readAllBytes(), US_ASCII).replaceAll("#.*|\\s", ""));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns the order of the threads' sections, and then what each call and wait of thread 0 came to. */
    static List<Object> replay(Schedule schedule) {
        List<Object> sections = new ArrayList<>();
        List<Object> outcomes = new ArrayList<>();
        Lock lock = schedule.newLock();
        Condition condition = lock.newCondition();
        Programs.run(
                schedule,
                () -> {
                    schedule.section(() -> sections.add("section 0"));
                    for (int call = 0; call < EXTERNAL_CALLS; call++) {
                        outcomes.add(outcomeOf(() -> schedule.<Object>external(() -> "not replayed")));
                    }
                    holding(lock, () -> {
                        for (int wait = 0; wait < WAITS; wait++) {
                            outcomes.add(outcomeOf(() -> condition.awaitNanos(HOURS.toNanos(1))));
                        }
                    });
                },
                () -> {
                    schedule.section(() -> sections.add("section 1"));
                    lock.lockInterruptibly();
                    try {
                        condition.signal();
                    } finally {
                        lock.unlock();
                    }
                });
        outcomes.addAll(0, sections);
        return outcomes;
    }

    private static Object outcomeOf(Callable<Object> call) throws Exception {
        try {
            return call.call();
        } catch (ExternalCallException failure) {
            return "threw " + failure.getMessage();
        } catch (InterruptedException interrupt) {
            return "interrupted";
        }
    }
}
