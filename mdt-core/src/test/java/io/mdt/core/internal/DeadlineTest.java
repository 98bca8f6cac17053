package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class DeadlineTest {
    private static final Duration LONGEST = Duration.ofSeconds(Long.MAX_VALUE);

    @Test
    void noTimeOrLessHasPassedAtOnce() {
        assertThat(Deadline.now().hasPassed()).isTrue();
        assertThat(Deadline.after(LONGEST.negated()).hasPassed()).isTrue();
    }

    @Test
    void theLongestDurationDoesNotOverflow() {
        assertThat(Deadline.after(LONGEST).hasPassed()).isFalse();
        assertThat(Deadline.NEVER.nanosLeft())
                .isGreaterThan(Duration.ofDays(50 * 365).toNanos());
    }

    @Test
    void theEarlierOfTwoIsFoundAcrossAWrapOfTheClock() {
        Deadline earlier = new Deadline(Long.MAX_VALUE);
        Deadline later = earlier.plus(Duration.ofNanos(1));

        assertThat(later.nanoTime()).isEqualTo(Long.MIN_VALUE);
        assertThat(earlier.orEarlier(later)).isEqualTo(earlier);
        assertThat(later.orEarlier(earlier)).isEqualTo(earlier);
    }

    @Test
    void aFutureThatIsDoneGivesItsResultEvenAfterTheDeadline() throws Exception {
        assertThat(Deadline.now().await(CompletableFuture.completedFuture("done")))
                .isEqualTo("done");
    }

    @Test
    void anInterruptDoesNotEndAWaitAndIsKept() {
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> Deadline.after(Duration.ofMillis(5)).await(new CompletableFuture<>()))
                .isInstanceOf(TimeoutException.class);

        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void anInterruptDoesNotEndASleepAndIsKept() {
        Deadline deadline = Deadline.after(Duration.ofMillis(20));
        Thread.currentThread().interrupt();

        deadline.sleep();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(deadline.hasPassed()).isTrue();
    }
}
