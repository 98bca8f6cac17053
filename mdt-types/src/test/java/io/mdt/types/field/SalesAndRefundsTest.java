package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.testing.VirtualThreads;
import io.mdt.types.field.Till.Kind;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** One thread records sales, and another their refunds. At most four are open, and no exact read finds otherwise. */
class SalesAndRefundsTest {
    private static final long MOST_OPEN = 4;

    /** A number of rounds would take long on a busy machine, where each turn waits for the scheduler. */
    private static final Duration RACE = Duration.ofMillis(60);

    /** They lie between the two busy views, which gives those time to move while a read passes them. */
    private static final int IDLE_VIEWS = 200;

    private final Gate gate = new Gate();
    private final AtomicBoolean over = new AtomicBoolean();
    private final AtomicLong sold = new AtomicLong();
    private final AtomicLong refunded = new AtomicLong();

    static Stream<Arguments> everyPolicy() {
        return Till.cases(
                Kind.all(), MergePolicy.manual(), MergePolicy.every(3), MergePolicy.within(Duration.ofMillis(1)));
    }

    static Stream<Arguments> manual() {
        return Till.cases(Kind.all(), MergePolicy.manual());
    }

    static Stream<Arguments> accumulators() {
        return Till.cases(Kind.accumulators(), Till.policies());
    }

    @AfterEach
    void endTheThreads() {
        over.set(true);
        gate.open();
    }

    @ParameterizedTest
    @MethodSource("everyPolicy")
    void readsAreConsistentUnderEveryPolicy(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy);
        race(till, till::add, till::add);
    }

    @ParameterizedTest
    @MethodSource("manual")
    void readsAreConsistentWhileRefundsAreMerged(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy);
        race(till, till::add, amount -> {
            till.add(amount);
            till.object().merge();
        });
    }

    @ParameterizedTest
    @MethodSource("manual")
    void readsAreConsistentWhileViewsClose(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy);
        race(till, till::add, amount -> {
            Till.View refund = till.newView();
            refund.add(amount);
            refund.view().close();
        });
    }

    @ParameterizedTest
    @MethodSource("manual")
    void readsAreConsistentWhileThreadsDie(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy);
        race(
                till,
                till::add,
                amount -> Job.run("a refund", () -> till.add(amount)).finish());
    }

    @ParameterizedTest
    @MethodSource("manual")
    @EnabledForJreRange(min = JRE.JAVA_21)
    void readsAreConsistentBetweenPlatformAndVirtualThreads(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy);
        race(
                till,
                till::add,
                amount -> Job.run(VirtualThreads.factory(), "a refund", () -> till.add(amount))
                        .finish());
    }

    /** It needs no luck: the read stops after it has taken one view, and before it would come to the other. */
    @ParameterizedTest
    @MethodSource("accumulators")
    void aReadThatIsHeldBetweenTwoViewsIsConsistent(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);
        Till.View sales = till.newView();
        Till.View refunds = till.newView();
        Runnable sellAndRefund = () -> {
            sales.add(1);
            refunds.add(-1);
        };
        sellAndRefund.run();
        till.object().mergeAll();
        sellAndRefund.run();
        Job<Long> read = gate.hold("the read", till::snapshot);

        Job.run("the updater", () -> {
                    for (int sale = 0; sale < 5 * Till.INTERVAL; sale++) {
                        sellAndRefund.run();
                    }
                })
                .finish();

        gate.open();
        assertThat(read.finish()).isBetween(0L, 1L);
        assertThat(till.snapshot()).isZero();
    }

    private void race(Till till, LongConsumer sell, LongConsumer refund) {
        Job<?> seller = Job.run("the seller", () -> {
            sell.accept(1);
            for (int view = 0; view < IDLE_VIEWS; view++) {
                till.newView();
            }
            sold.incrementAndGet();
            while (awaitTurn(() -> sold.get() - refunded.get() < MOST_OPEN)) {
                sell.accept(1);
                sold.incrementAndGet();
            }
        });
        Job<?> refunder = Job.run("the refunder", () -> {
            while (awaitTurn(() -> refunded.get() < sold.get())) {
                refund.accept(-1);
                refunded.incrementAndGet();
            }
        });
        Job.await("the first refund", () -> refunded.get() > 0 || seller.isDone() || refunder.isDone());

        long taken = Job.call("the reader", () -> readAndResetInTurns(till)).finish();

        over.set(true);
        seller.finish();
        refunder.finish();
        assertThat(taken + till.snapshot()).isEqualTo(sold.get() - refunded.get());
    }

    /** Returns what the resets have taken. */
    private static long readAndResetInTurns(Till till) {
        long taken = 0;
        long start = System.nanoTime();
        do {
            assertThat(taken + till.snapshot()).as("open sales by a snapshot").isBetween(0L, MOST_OPEN);
            taken += till.snapshotThenReset();
            assertThat(taken).as("open sales by the resets").isBetween(0L, MOST_OPEN);
        } while (System.nanoTime() - start < RACE.toNanos());
        return taken;
    }

    private boolean awaitTurn(BooleanSupplier isDue) {
        while (!over.get() && !isDue.getAsBoolean()) {
            Threads.stepAside();
        }
        return !over.get();
    }
}
