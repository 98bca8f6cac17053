package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Tally;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.MergeableValue;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** User code that blocks in one object leaves all other objects fresh. */
class IsolationTest {
    private static final MergePolicy TIMED = MergePolicy.within(Duration.ofMillis(20));

    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final AtomicInteger blockedMerges = new AtomicInteger();

    @AfterEach
    void release() {
        released.complete(null);
    }

    @Test
    void anAccumulatorsUpdateThatBlocksLeavesACounterFresh() {
        Accumulator<Tally> accumulator = Accumulator.create(Tally::new, Tally::add, TIMED);
        try (Worker blocked = new Worker()) {
            CompletableFuture<Boolean> update = blocked.startUntilParked(() -> {
                accumulator.weakUpdate(tally -> released.join());
                return true;
            });
            try {
                assertThatACounterStaysFresh();
                assertThat(update).isNotDone();
            } finally {
                release();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void mergesByClockThatBlockInManyObjectsLeaveACounterFresh(MergeCode code) {
        List<Object> troubled = Stream.generate(() -> code.withPendingUpdate(this::blockTheTimer))
                .limit(20)
                .toList();
        Await.until(() -> blockedMerges.get() == troubled.size());

        assertThatACounterStaysFresh();
    }

    private void blockTheTimer() {
        if (Thread.currentThread().getName().equals("mdt-merge-timer")) {
            blockedMerges.incrementAndGet();
            released.join();
        }
    }

    private static void assertThatACounterStaysFresh() {
        Subject counter = DataType.P_COUNTER.create(TIMED);
        for (int update = 1; update <= 5; update++) {
            counter.operations().weakUpdate(update);
            int expected = update;
            Await.until(() -> counter.mergedCount() == expected);
        }
    }

    /** The user code that a merge runs. A view that is tied to no thread needs the merge lock only as it is made. */
    enum MergeCode {
        COMPARATOR,
        HASH_CODE,
        REPLAYED_UPDATE,
        ADD_INTO;

        Object withPendingUpdate(Runnable userCode) {
            return switch (this) {
                case COMPARATOR -> {
                    Comparator<Integer> order = (left, right) -> {
                        userCode.run();
                        return left.compareTo(right);
                    };
                    OrSet<Integer> set = OrSet.create(order, TIMED);
                    set.strongAdd(1);
                    set.newView().weakAdd(2);
                    yield set;
                }
                case HASH_CODE -> {
                    CounterMap<Object> map = CounterMap.create(TIMED);
                    map.newView().weakIncrement(new Hashed(userCode));
                    yield map;
                }
                case REPLAYED_UPDATE -> {
                    MergeableValue<Integer> value = MergeableValue.create(0, TIMED);
                    value.newView().weakUpdate(count -> {
                        userCode.run();
                        return count + 1;
                    });
                    yield value;
                }
                case ADD_INTO -> {
                    Accumulator<Tally> sum = Accumulator.create(Tally::new, (target, source) -> userCode.run(), TIMED);
                    sum.newView().weakUpdate(Tally::increment);
                    yield sum;
                }
            };
        }
    }

    private record Hashed(Runnable whenHashed) {
        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            whenHashed.run();
            return 0;
        }
    }
}
