package io.mdt.types.counter;

import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedCounterTest {
    private final BoundedCounter counter = BoundedCounter.create(1000);

    @Test
    void negativeArgumentsAreRefusedAndChangeNothing() {
        assertRefusesValue("limit", () -> BoundedCounter.create(-1));
        assertRefusesValue("amount", () -> counter.tryAdd(-1));
        assertRefusesValue("amount", () -> counter.local().tryAdd(Long.MIN_VALUE));

        assertThat(counter.local().hasPending()).isFalse();
        assertThat(counter.sum()).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 1000, Long.MAX_VALUE})
    void itFillsToItsLimitAndNoFurther(long limit) {
        BoundedCounter bounded = BoundedCounter.create(limit);

        assertThat(bounded.tryAdd(limit)).isTrue();
        assertThat(bounded.tryIncrement()).isFalse();
        assertThat(bounded.tryAdd(Long.MAX_VALUE)).isFalse();
        assertThat(bounded.tryAdd(0)).isTrue();
        assertThat(bounded.sum()).isEqualTo(limit).isEqualTo(bounded.limit());
    }

    @Test
    void anAmountThatDoesNotFitTakesNoRoom() {
        assertThat(counter.tryAdd(1001)).isFalse();

        assertThat(counter.local().hasPending()).isFalse();
        assertThat(counter.newView().tryAdd(1000)).isTrue();
    }

    @Test
    void roomIsTakenBackFromIdleDeadAndClosedViews() {
        try (Worker idle = new Worker()) {
            idle.run(counter::tryIncrement);
            Worker.runAndDie(counter::tryIncrement);
            idle.run(counter.newView()::tryIncrement);
            try (BoundedCounter.View closed = counter.newView()) {
                closed.tryIncrement();
            }

            assertThat(counter.tryAdd(997)).isFalse();
            assertThat(counter.tryAdd(996)).isTrue();
            assertThat(idle.call(counter::tryIncrement)).isFalse();
        }
    }

    @Test
    void racingThreadsNeverPassTheLimitAndAreRefusedOnlyWhatDoesNotFit() {
        for (int round = 0; round < 20; round++) {
            BoundedCounter bounded = BoundedCounter.create(20_011);
            AtomicLong accepted = new AtomicLong();

            Race.against(() -> assertThat(bounded.sum()).isLessThanOrEqualTo(bounded.limit()), thread -> {
                long amount = thread + 1L;
                while (bounded.tryAdd(amount)) {
                    accepted.addAndGet(amount);
                }
                assertThat(bounded.sum() + amount).isGreaterThan(bounded.limit());
            });

            assertThat(accepted).hasValue(bounded.limit());
            assertThat(bounded.sum()).isEqualTo(bounded.limit());
        }
    }

    @Test
    void whatRemainsCountsEveryViewsUpdatesButNotItsRoom() {
        BoundedCounter budget = BoundedCounter.create(100);
        assertThat(budget.newView().tryAdd(30)).isTrue();

        assertThat(budget.remaining()).isEqualTo(70);
        assertThat(budget.tryAdd(70)).isTrue();
        assertThat(budget.remaining()).isZero();
    }
}
