package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.types.field.Till.Kind;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** One update is stuck in user code. A read may wait for it, but no other update does, and the read stays consistent. */
class HeldUpdateTest {
    private static final int UPDATES = 5 * Till.INTERVAL;
    private static final int NEW_THREADS = 16;

    /** Enough threads that the arrival of the later ones reaps the views of the earlier. */
    private static final int SALE = 100;

    private final Gate gate = new Gate();

    static Stream<Arguments> everyPolicy() {
        return Till.cases(
                Kind.withUserCode(),
                MergePolicy.manual(),
                MergePolicy.every(Till.INTERVAL),
                MergePolicy.within(Duration.ofMillis(1)));
    }

    static Stream<Arguments> manual() {
        return Till.cases(Kind.withUserCode(), MergePolicy.manual());
    }

    static Stream<Arguments> byCount() {
        return Till.cases(Kind.withUserCode(), MergePolicy.every(Till.INTERVAL));
    }

    @AfterEach
    void openTheGate() {
        gate.open();
    }

    @ParameterizedTest
    @MethodSource("everyPolicy")
    void newThreadsGoOn(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);
        Job<?> update = till.holdAnUpdateAt(gate);

        addOnNewThreads(till);

        gate.open();
        update.finish();
        assertThat(till.snapshot()).isEqualTo(NEW_THREADS * UPDATES);
    }

    @ParameterizedTest
    @MethodSource("everyPolicy")
    void newThreadsGoOnWhileASnapshotWaits(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);

        long read = readAround(till, () -> addOnNewThreads(till));

        assertThat(read).isBetween(0L, (long) NEW_THREADS * UPDATES);
        assertThat(till.snapshot()).isEqualTo(NEW_THREADS * UPDATES);
    }

    @ParameterizedTest
    @MethodSource("byCount")
    void aMergeByCountBringsNoRefundWithoutItsSale(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);

        checkRefundsAfterASale(
                till,
                () -> Job.run("the refunds", () -> till.addOneByOne(SALE, -1)).finish());
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aDeadThreadBringsNoRefundWithoutItsSale(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);

        checkRefundsAfterASale(till, () -> {
            for (int thread = 0; thread < SALE; thread++) {
                Job.run("a refund", () -> till.add(-1)).finish();
            }
        });
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aClosingViewBringsNoRefundWithoutItsSale(Kind kind, MergePolicy policy) {
        checkARefundThatIsPublishedBy(LocalView::close, kind.create(policy, gate::pass));
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aMergingViewBringsNoRefundWithoutItsSale(Kind kind, MergePolicy policy) {
        checkARefundThatIsPublishedBy(LocalView::merge, kind.create(policy, gate::pass));
    }

    /** Closing and merging are free to wait for the read. */
    private void checkARefundThatIsPublishedBy(Consumer<LocalView> publish, Till till) {
        Till.View refunds = till.newView();
        AtomicReference<Job<?>> merge = new AtomicReference<>();
        checkRefundsAfterASale(till, () -> {
            Job.run("the refund", () -> refunds.add(-SALE)).finish();
            merge.set(Job.run("the refund's merge", () -> publish.accept(refunds.view())));
            merge.get().awaitParkedOrDone();
        });
        merge.get().finish();
    }

    /** The sale stays pending in a view of its own, so a merge that takes the refunds alone into the read shows. */
    private void checkRefundsAfterASale(Till till, Runnable refundAll) {
        Till.View sales = till.newView();

        long read = readAround(till, () -> {
            Job.run("the sale", () -> sales.add(SALE)).finish();
            refundAll.run();
        });

        assertThat(read).isBetween(0L, (long) SALE);
        assertThat(till.snapshot()).isZero();
    }

    /** Returns the result of a snapshot that meets a held update, which is let go only after {@code meanwhile}. */
    private long readAround(Till till, Runnable meanwhile) {
        Job<?> update = till.holdAnUpdateAt(gate);
        Job<Long> read = Job.call("the read", till::snapshot);
        read.awaitParkedOrDone();
        meanwhile.run();
        gate.open();
        update.finish();
        return read.finish();
    }

    private static void addOnNewThreads(Till till) {
        Stream.generate(() -> Job.run("a new thread", () -> till.addOneByOne(UPDATES, 1)))
                .limit(NEW_THREADS)
                .toList()
                .forEach(Job::finish);
    }
}
