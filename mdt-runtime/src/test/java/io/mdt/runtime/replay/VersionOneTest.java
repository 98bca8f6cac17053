package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static io.mdt.runtime.replay.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

class VersionOneTest {
    @Test
    void aLogInWhichSignalledThreadsAreOvertakenReplaysAsRecorded() {
        Schedule schedule = Programs.replaying(VersionOne.logOfSignalAll());

        assertThat(SignalOrder.run(schedule, Condition::signalAll)).containsExactly(4, 3, 1, 0, 2);
    }

    @Test
    void logsOfVersionOneReplayInEveryRelease() {
        ByteArrayInputStream logs = new ByteArrayInputStream(VersionOne.logs());
        Schedule schedule = Schedule.replaying(logs);
        byte[] bytes = new byte[130];
        for (int index = 0; index < bytes.length; index++) {
            bytes[index] = (byte) index;
        }
        assertThat(VersionOne.replay(schedule))
                .containsExactly(
                        "section 1",
                        "section 0",
                        null,
                        false,
                        true,
                        -7,
                        1L << 40,
                        0.5,
                        "a€\ud800",
                        bytes,
                        "threw lost",
                        1234L,
                        0L,
                        "interrupted",
                        "interrupted");

        RuntimeException failure = new ArithmeticException();
        assertThatThrownBy(() -> run(schedule, () -> {
                    throw failure;
                }))
                .isSameAs(failure)
                .hasNoSuppressedExceptions();

        Lock lock = schedule.newLock();
        assertThatThrownBy(() -> run(schedule, () -> holding(lock, lock.newCondition()::awaitUninterruptibly)))
                .hasMessage("the recorded run ended in a deadlock after event 2");

        assertThatThrownBy(() -> run(schedule, () -> {})).hasMessage("the recorded run was stopped after event 0");
        assertThat(logs.available()).isZero();
    }
}
