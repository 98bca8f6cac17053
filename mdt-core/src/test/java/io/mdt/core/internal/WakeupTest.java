package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WakeupTest {
    private final Wakeup wakeup = new Wakeup();

    @Test
    void aSignalIsKeptOnceForAThreadThatHasEnteredAndIsOtherwiseDropped() throws InterruptedException {
        wakeup.signal();
        wakeup.enter();
        assertThat(wakeup.await(1, 1)).isFalse();

        wakeup.signal();
        wakeup.signal();

        assertThat(wakeup.await(1, 1)).isTrue();
        assertThat(wakeup.await(1, 1)).isFalse();
    }

    /** A signal that comes just as one waiter wakes can set the state and unpark that same waiter again. */
    @Test
    void aSignalWakesASleeperThatAnEarlierOneHasMissed() {
        Task<Boolean> sleeper = Task.start(this::sleep).awaitParked();
        Task.await(() -> sleeper.thread().getState() == Thread.State.WAITING);
        wakeup.tryRelease(1);

        wakeup.signal();

        assertThat(sleeper.join()).isTrue();
    }

    private boolean sleep() {
        wakeup.enter();
        try {
            return wakeup.await(Wakeup.FOREVER, Wakeup.FOREVER);
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }
}
