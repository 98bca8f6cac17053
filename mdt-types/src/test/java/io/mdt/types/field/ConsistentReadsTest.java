package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.testing.Race;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** One thread raises a gauge, and then another lowers it. An exact read never finds it at anything but zero or one. */
@ParameterizedClass
@MethodSource("policies")
class ConsistentReadsTest {
    /** A number of rounds would take long on a busy machine, where each turn waits for the scheduler. */
    private static final Duration RACE = Duration.ofMillis(300);

    private static final int STOPPED = -1;

    /** They lie between the two busy views, which gives those time to move while a read passes them. */
    private static final int IDLE_VIEWS = 200;

    @Parameter
    MergePolicy policy;

    static List<MergePolicy> policies() {
        return List.of(
                MergePolicy.manual(), MergePolicy.every(5), MergePolicy.manual().withSharedViews());
    }

    @Test
    void ofACounter() {
        PNCounter gauge = PNCounter.create(policy);
        check(gauge::weakAdd, gauge::weakAdd, gauge::sum, gauge::newView);
    }

    @Test
    void ofACounterThatIsLoweredStrongly() {
        PNCounter gauge = PNCounter.create(policy);
        check(amount -> gauge.weakIncrement(), gauge::strongAdd, gauge::sum, gauge::newView);
    }

    @Test
    void ofACounterThatIsReset() {
        PNCounter gauge = PNCounter.create(policy);
        AtomicLong taken = new AtomicLong();
        check(gauge::strongAdd, gauge::weakAdd, () -> taken.addAndGet(gauge.sumThenReset()), gauge::newView);
    }

    @Test
    void ofOneKey() {
        CounterMap<String> map = CounterMap.create(policy);
        LongConsumer add = amount -> map.weakAdd("key", amount);
        check(add, add, () -> map.count("key"), map::newView);
    }

    @Test
    void ofOneKeyThatIsRemoved() {
        CounterMap<String> map = CounterMap.create(policy);
        LongConsumer add = amount -> map.weakAdd("key", amount);
        AtomicLong taken = new AtomicLong();
        check(add, add, () -> taken.addAndGet(map.remove("key")), map::newView);
    }

    @Test
    void acrossKeys() {
        CounterMap<String> map = CounterMap.create(policy);
        check(
                amount -> map.weakAdd("started", amount),
                amount -> map.weakAdd("finished", amount),
                () -> total(map.snapshot()),
                map::newView);
    }

    private static long total(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private static void check(LongConsumer raise, LongConsumer lower, LongSupplier read, Runnable openView) {
        AtomicInteger turn = new AtomicInteger();
        long start = System.nanoTime();
        Race.against(() -> assertThat(read.getAsLong()).isBetween(0L, 1L), 2, thread -> {
            for (int step = thread; awaitTurn(turn, step); step += 2) {
                (thread == 0 ? raise : lower).accept(thread == 0 ? 1 : -1);
                if (step == 0) {
                    IntStream.range(0, IDLE_VIEWS).forEach(view -> openView.run());
                }
                boolean over = thread == 1 && System.nanoTime() - start > RACE.toNanos();
                turn.set(over ? STOPPED : step + 1);
            }
        });
        assertThat(read.getAsLong()).isZero();
    }

    private static boolean awaitTurn(AtomicInteger turn, int step) {
        while (turn.get() != step && turn.get() != STOPPED) {
            Threads.stepAside();
        }
        return turn.get() == step;
    }
}
