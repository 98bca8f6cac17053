package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.MergeableValue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An update that cannot be merged is named while its thread lives, and costs only itself once that is dead. */
class BadUpdateTest {
    private final CounterMap<Object> map = CounterMap.create();
    private final MergeableValue<Integer> balance = MergeableValue.create(100);
    private volatile Error lackOfStack;

    @Test
    void aFailingMergeNamesTheKey() {
        map.weakIncrement("good");
        count(new Fragile("bad"));

        assertThatThrownBy(map::merge).isInstanceOf(ArithmeticException.class).hasStackTraceContaining("merged: bad");
        assertThatThrownBy(map::snapshot).hasStackTraceContaining("merged: bad");
    }

    @Test
    void aDeadThreadsGoodKeysStayAndEachBadOneIsReportedOnce() {
        Worker.runAndDie(() -> {
            IntStream.range(0, 500).forEach(map::weakIncrement);
            count(new Fragile("first"));
            IntStream.range(500, 1_000).forEach(map::weakIncrement);
            count(new Fragile("second"));
        });

        assertThat(catchThrowable(map::snapshot))
                .hasStackTraceContaining("merged: first")
                .hasStackTraceContaining("merged: second");
        assertThat(map.snapshot().values()).hasSize(1_000).containsOnly(1L);
    }

    @Test
    void aFailingMergeNamesTheUpdate() {
        balance.weakUpdate(new Withdrawal(60));
        balance.strongUpdate(new Withdrawal(50));

        assertThatThrownBy(balance::merge)
                .isInstanceOf(ArithmeticException.class)
                .hasStackTraceContaining("merged: Withdrawal[amount=60]");
    }

    @Test
    void aDeadThreadsOtherUpdatesAreReplayedWithoutTheBadOne() {
        leaveWithdrawalsOfWhichOneOverdraws(UnaryOperator.identity());

        assertThatThrownBy(balance::snapshot).hasStackTraceContaining("merged: Withdrawal[amount=60]");
        assertThat(balance.snapshot()).isEqualTo(47);
    }

    @Test
    void aLackOfStackBehindTheBadUpdateCostsNoGoodOne() {
        leaveWithdrawalsOfWhichOneOverdraws(left -> {
            if (lackOfStack != null) {
                throw lackOfStack;
            }
            return left;
        });
        lackOfStack = new StackOverflowError();
        assertThatThrownBy(balance::snapshot).isSameAs(lackOfStack);
        lackOfStack = null;

        assertThatThrownBy(balance::snapshot).hasStackTraceContaining("merged: Withdrawal[amount=60]");
        assertThat(balance.snapshot()).isEqualTo(47);
    }

    private void leaveWithdrawalsOfWhichOneOverdraws(UnaryOperator<Integer> last) {
        Worker.runAndDie(() -> {
            IntStream.of(1, 60, 2).mapToObj(Withdrawal::new).forEach(balance::weakUpdate);
            balance.weakUpdate(last);
        });
        balance.strongUpdate(new Withdrawal(50));
    }

    private void count(Fragile key) {
        map.weakIncrement(key);
        key.broken = true;
    }

    private record Withdrawal(int amount) implements UnaryOperator<Integer> {
        @Override
        public Integer apply(Integer balance) {
            if (amount > balance) {
                throw new ArithmeticException("overdrawn");
            }
            return balance - amount;
        }
    }

    private static final class Fragile {
        private final String name;
        private volatile boolean broken;

        Fragile(String name) {
            this.name = name;
        }

        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            if (broken) {
                throw new ArithmeticException();
            }
            return name.hashCode();
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
