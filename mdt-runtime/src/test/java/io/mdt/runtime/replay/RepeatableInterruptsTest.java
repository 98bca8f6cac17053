package io.mdt.runtime.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

/** An interrupt from a section has one place in logical time, whatever its target is doing in real time. */
class RepeatableInterruptsTest {
    private static final int THREADS = 4;

    @Test
    void threadsThatWaitSignalAndInterruptEachOtherRepeat() {
        for (int seed = 0; seed < 150; seed++) {
            assertThat(trace(seed)).as("seed %d", seed).isEqualTo(trace(seed));
        }
    }

    private static String trace(int seed) {
        Schedule schedule = Schedule.deterministic();
        Lock lock = schedule.newLock();
        Condition condition = lock.newCondition();
        Thread[] threads = new Thread[THREADS];
        StringBuilder trace = new StringBuilder();
        schedule.run(THREADS, number -> {
            Random random = new Random(seed * THREADS + number);
            schedule.section(() -> threads[number] = Thread.currentThread());
            for (int step = 0; step < 20; step++) {
                int target = random.nextInt(THREADS);
                if (random.nextInt(4) == 0) {
                    schedule.section(() -> threads[target].interrupt());
                }
                lock.lock();
                try {
                    String outcome = waitOrSignal(condition, random);
                    trace.append(number).append(outcome);
                } finally {
                    lock.unlock();
                }
            }
        });
        return trace.toString();
    }

    @SuppressWarnings("WaitNotInLoop") // How each single wait ends is what must repeat.
    private static String waitOrSignal(Condition condition, Random random) {
        if (random.nextBoolean()) {
            condition.signalAll();
            return "a";
        }
        try {
            return condition.awaitNanos(random.nextBoolean() ? 30 : 300_000) > 0 ? "s" : "t";
        } catch (InterruptedException interrupt) {
            return "i";
        }
    }
}
