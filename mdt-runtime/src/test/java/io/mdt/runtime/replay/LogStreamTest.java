package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.inBackground;
import static io.mdt.runtime.replay.Programs.meet;
import static io.mdt.runtime.replay.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mdt.runtime.replay.Event.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Streams that are live, slow or failing. */
class LogStreamTest {
    private static final int MEBIBYTE = 1 << 20;

    @Test
    void aReplayFollowsARecordingThatIsStillGoingOn() throws Exception {
        CountDownLatch followed = new CountDownLatch(1);
        try (PipedInputStream in = new PipedInputStream();
                PipedOutputStream out = new PipedOutputStream(in)) {
            Future<Long> primary = inBackground(() -> readTimeAndWait(Schedule.recording(out), () -> {}, followed));
            assertThat(readTimeAndWait(Schedule.replaying(in), followed::countDown, followed))
                    .isEqualTo(primary.get());
        }
    }

    @Test
    void aLiveReplayLearnsThatItsRecordingWasStopped() throws Exception {
        try (PipedInputStream in = new PipedInputStream();
                PipedOutputStream out = new PipedOutputStream(in)) {
            CountDownLatch never = new CountDownLatch(1);
            Future<Long> secondary = inBackground(() -> readTimeAndWait(Schedule.replaying(in), () -> {}, never));
            Thread caller = Thread.currentThread();
            Schedule primary = Schedule.recording(out);
            assertThatExceptionOfType(ScheduleException.class)
                    .isThrownBy(() -> run(primary, () -> {
                        primary.external(() -> 1L);
                        caller.interrupt();
                        never.await();
                    }))
                    .withMessage("the run was interrupted");
            assertThat(Thread.interrupted()).isTrue();
            assertThatThrownBy(secondary::get).hasRootCauseMessage("the recorded run was stopped after event 1");
        }
    }

    @Test
    void aDivergenceIsReportedWhileThePipeIsOpenAndSilent() throws IOException {
        try (PipedInputStream in = new PipedInputStream();
                PipedOutputStream out = new PipedOutputStream(in)) {
            out.write(Logs.of(1, new Event(Kind.SECTION, 0, 0, null)));
            assertThatExceptionOfType(ScheduleException.class)
                    .isThrownBy(() -> run(Schedule.replaying(in), () -> {}))
                    .withMessageContaining("diverges from the log at event 1");
        }
    }

    @Test
    void anInterruptEndsAReplayOfASilentPipeAndIsKept() throws IOException {
        try (PipedInputStream in = new PipedInputStream();
                PipedOutputStream out = new PipedOutputStream(in)) {
            out.write(Logs.of(1));
            assertThatExceptionOfType(ScheduleException.class)
                    .isThrownBy(() -> run(Schedule.replaying(in), Thread.currentThread()::interrupt));
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aRecordingPausesRatherThanHoardResultsForASlowStream() {
        AtomicReference<Thread> producer = new AtomicReference<>();
        AtomicLong written = new AtomicLong();
        Schedule schedule = Schedule.recording(new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                Thread thread = producer.getAndSet(null);
                if (thread != null) {
                    await().pollDelay(Duration.ZERO)
                            .pollInterval(Duration.ofMillis(1))
                            .until(() -> thread.getState() != Thread.State.RUNNABLE);
                }
                written.addAndGet(length);
            }
        });
        run(schedule, () -> {
            producer.set(Thread.currentThread());
            for (long results = 1; results <= 16; results++) {
                schedule.external(() -> new byte[MEBIBYTE]);
                assertThat(results * MEBIBYTE - written.get()).isLessThanOrEqualTo(3L * MEBIBYTE);
            }
        });
    }

    @Test
    void aReplayReadsLittleAhead() {
        Event[] events = new Event[42];
        Arrays.fill(events, new Event(Kind.EXTERNAL, 0, 0, new byte[100_000]));
        events[40] = new Event(Kind.FINISH, 0, 0, null);
        events[41] = Event.end(Ending.BY_ITSELF);
        byte[] log = Logs.of(1, events);
        ByteArrayInputStream in = new ByteArrayInputStream(log);
        Schedule schedule = Schedule.replaying(in);
        run(schedule, () -> {
            for (int results = 1; results <= 40; results++) {
                schedule.external(() -> new byte[0]);
                assertThat(log.length - in.available() - results * 100_000).isLessThan(MEBIBYTE);
            }
        });
    }

    @Test
    void aStreamThatFailsEndsTheRecording() {
        IOException full = new IOException("the disk is full");
        Schedule schedule = Schedule.recording(new OutputStream() {
            private int room = 30;

            @Override
            public void write(int value) throws IOException {
                if (--room < 0) {
                    throw full;
                }
            }
        });
        assertThatThrownBy(() -> run(schedule, () -> {
                    schedule.section(() -> {});
                    meet(schedule, new CountDownLatch(1));
                }))
                .isInstanceOf(ScheduleException.class)
                .hasMessageStartingWith("the log could not be written after event 0")
                .hasCause(full);
    }

    private static long readTimeAndWait(Schedule schedule, Runnable afterReading, CountDownLatch latch) {
        AtomicLong time = new AtomicLong();
        run(schedule, () -> {
            time.set(schedule.external(System::nanoTime));
            afterReading.run();
            meet(schedule, latch);
        });
        return time.get();
    }
}
