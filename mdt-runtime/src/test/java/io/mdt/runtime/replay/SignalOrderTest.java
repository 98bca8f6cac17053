package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.inEveryMode;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.locks.Condition;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** As with the JDK's fair lock, a signal puts a waiter in line for the lock, ahead of whoever asks later. */
class SignalOrderTest {
    @Test
    void afterSignalAllThreadsRegainTheLockAsTheyWaited() {
        assertOrderOfWaiting(Condition::signalAll);
    }

    @Test
    void afterSingleSignalsThreadsRegainTheLockAsTheyWaited() {
        assertOrderOfWaiting(condition -> {
            for (int waiter = 0; waiter < SignalOrder.WAITERS; waiter++) {
                condition.signal();
            }
        });
    }

    private static void assertOrderOfWaiting(Consumer<Condition> signal) {
        for (int round = 0; round < 20; round++) {
            inEveryMode(
                    schedule -> assertThat(SignalOrder.run(schedule, signal)).containsExactly(3, 2, 1, 0, 4));
        }
    }
}
