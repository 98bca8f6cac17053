package io.mdt.runtime.internal;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class SleeperTest {
    private final Sleeper sleeper = new Sleeper();

    @Test
    void sleeperIsAnnouncedWhileItTestsItsConditionAndNoLonger() {
        assertThat(sleeper.wake()).isFalse();

        sleeper.sleep(sleeper::isAsleep, Sleeper.FOREVER);
        assertThat(sleeper.isAsleep()).isFalse();

        sleeper.sleep(() -> false, 1);
        assertThat(sleeper.isAsleep()).isFalse();
    }

    /** A condition that takes a lock may park, and so use up the permit that was meant to end the sleep. */
    @Test
    void wakeUpSurvivesAConditionThatParks() {
        Future<Boolean> secondWake = start(() -> {
            AtomicBoolean wokenAgain = new AtomicBoolean(true);
            sleeper.sleep(
                    () -> {
                        assertThat(sleeper.wake()).isTrue();
                        wokenAgain.set(sleeper.wake());
                        LockSupport.park();
                        return false;
                    },
                    Sleeper.FOREVER);
            return wokenAgain.get();
        });

        assertThat(secondWake).succeedsWithin(1, MINUTES).isEqualTo(false);
    }

    @Test
    void awaitOutlastsAnInterruptAndKeepsIt() {
        AtomicBoolean ready = new AtomicBoolean();
        CountDownLatch asleep = new CountDownLatch(1);
        Future<Boolean> readyAndInterrupted = start(() -> {
            Thread.currentThread().interrupt();
            sleeper.await(
                    () -> {
                        boolean seen = ready.get();
                        if (sleeper.isAsleep()) {
                            asleep.countDown();
                        }
                        return seen;
                    },
                    0);
            return ready.get() && Thread.interrupted();
        });
        awaitUninterruptibly(asleep);

        ready.set(true);
        sleeper.wake();

        assertThat(readyAndInterrupted).succeedsWithin(1, MINUTES).isEqualTo(true);
    }

    @Test
    void spinGivesUp() {
        assertThat(Sleeper.spin(() -> false, 1_000)).isFalse();
        assertThat(Sleeper.spin(() -> true, 0)).isTrue();
    }

    private static Future<Boolean> start(Callable<Boolean> body) {
        FutureTask<Boolean> task = new FutureTask<>(body);
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        return task;
    }
}
