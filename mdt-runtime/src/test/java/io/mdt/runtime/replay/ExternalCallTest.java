package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.inEveryMode;
import static io.mdt.runtime.replay.Programs.logOf;
import static io.mdt.runtime.replay.Programs.meet;
import static io.mdt.runtime.replay.Programs.replaying;
import static io.mdt.runtime.replay.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ExternalCallTest {
    @Test
    void aReplayReturnsEachTypeOfResultWithoutMakingTheCall() {
        byte[] severalFrames = new byte[200_000];
        new Random(1).nextBytes(severalFrames);
        List<Object> results = Arrays.asList(
                null,
                false,
                true,
                Integer.MIN_VALUE,
                Long.MIN_VALUE,
                -0.0,
                Double.NaN,
                "",
                "a lone surrogate: \ud800",
                new byte[0],
                severalFrames);
        AtomicInteger calls = new AtomicInteger();
        Consumer<Schedule> program = schedule -> run(schedule, () -> {
            for (Object result : results) {
                Object returned = schedule.external(() -> {
                    calls.incrementAndGet();
                    return result;
                });
                assertThat(returned).isEqualTo(result);
            }
        });
        program.accept(replaying(logOf(program)));
        assertThat(calls).hasValue(results.size());
    }

    @Test
    void anArrayIsLoggedAsItWasReturned() {
        inEveryMode(schedule -> run(schedule, () -> {
            byte[] bytes = schedule.external(() -> new byte[] {1});
            assertThat(bytes).containsExactly(1);
            bytes[0] = 2;
        }));
    }

    @Test
    void anExceptionIsReplayedWithItsMessageAndWithoutItsCause() {
        IOException failure = new IOException("no route");
        List<Throwable> causes = new ArrayList<>();
        Schedule.Action call = () -> {
            throw failure;
        };
        inEveryMode(schedule -> run(
                schedule,
                () -> assertThatExceptionOfType(ExternalCallException.class)
                        .isThrownBy(() -> schedule.external(call))
                        .withMessage("java.io.IOException: no route")
                        .satisfies(thrown -> causes.add(thrown.getCause()))));
        assertThat(causes).containsExactly(failure, failure, null);
    }

    @Test
    void anErrorIsReplayedLikeAnException() {
        assertFailsInEveryMode("java.lang.LinkageError: no driver", () -> {
            throw new LinkageError("no driver");
        });
    }

    @Test
    void aResultThatNoLogCanHoldIsRefusedInEveryMode() {
        assertFailsInEveryMode("java.lang.Float", () -> 1.5f);
        assertFailsInEveryMode("16777217 bytes", () -> new byte[LogFormat.MAX_VALUE_BYTES + 1]);
    }

    @Test
    void aCallThatIsInterruptedLeavesItsThreadInterruptedAsAReplayDoes() {
        inEveryMode(schedule -> run(schedule, () -> {
            Thread.currentThread().interrupt();
            assertThatExceptionOfType(ExternalCallException.class)
                    .isThrownBy(() -> meet(schedule, new CountDownLatch(1)));
            assertThat(Thread.interrupted()).isTrue();
        }));
    }

    @Test
    void aCallMustNotUseTheSchedule() {
        inEveryMode(schedule -> run(
                schedule,
                () -> assertThatExceptionOfType(ExternalCallException.class)
                        .isThrownBy(() -> schedule.external(() -> schedule.section(() -> {})))
                        .withMessageContaining("section must not be called in an external call")));
    }

    private static void assertFailsInEveryMode(String message, Callable<Object> call) {
        inEveryMode(schedule -> run(
                schedule,
                () -> assertThatExceptionOfType(ExternalCallException.class)
                        .isThrownBy(() -> schedule.external(call))
                        .withMessageContaining(message)));
    }
}
