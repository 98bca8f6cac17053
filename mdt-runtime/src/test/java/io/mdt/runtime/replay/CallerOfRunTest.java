package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.meet;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.internal.Waits;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run means for the thread that starts it. */
class CallerOfRunTest {
    private final CountDownLatch release = new CountDownLatch(1);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunKeepsTheJvmAliveOnlyIfItsCallerDoes(boolean daemon) throws Exception {
        CompletableFuture<Thread> member = new CompletableFuture<>();
        Thread caller =
                new Thread(() -> Schedule.deterministic().run(1, thread -> member.complete(Thread.currentThread())));
        caller.setDaemon(daemon);
        caller.start();
        caller.join();

        assertThat(member.get().isDaemon()).isEqualTo(daemon);
    }

    @Test
    void aRunLetsAForkJoinPoolAddAWorker() throws Exception {
        Schedule schedule = Schedule.deterministic();
        Runnable run = () -> schedule.run(1, thread -> meet(schedule, release));
        Waits.runOnPoolOfOne(List.of(Executors.callable(run)), release::countDown);

        assertThat(release.getCount()).isZero();
    }

    @Test
    void anIdleRecordingSleepsAndStillFlushesItsNextEvent() throws Exception {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        Schedule schedule = Schedule.recording(log);
        CountDownLatch finish = new CountDownLatch(1);
        Thread caller = new Thread(() -> schedule.run(1, thread -> {
            meet(schedule, release);
            meet(schedule, finish);
        }));
        caller.start();
        Waits.awaitUnbrokenSleep(caller);
        int idleSize = log.size();
        release.countDown();

        Awaitility.await().untilAsserted(() -> assertThat(log.size()).isGreaterThan(idleSize));
        finish.countDown();
        caller.join();
    }
}
