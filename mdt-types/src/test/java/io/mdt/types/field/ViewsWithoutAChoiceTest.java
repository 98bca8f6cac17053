package io.mdt.types.field;

import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.testing.VirtualThreads;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Tally;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import io.mdt.types.value.LongStats;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** In the types without weak reads, virtual threads borrow views under any policy, and nothing else shows it. */
@EnabledForJreRange(min = JRE.JAVA_21)
class ViewsWithoutAChoiceTest {
    /** There are at most four shared views for each core. This allows each of them several states. */
    private static final int MOST_STATES = 16 * Runtime.getRuntime().availableProcessors();

    private static final int THREADS = 1_000 + 10 * MOST_STATES;

    /** A view takes several times as much. */
    private static final int MOST_BYTES_PER_THREAD = 48;

    private final AtomicInteger states = new AtomicInteger();

    static List<DataType> withoutWeakReads() {
        return List.of(DataType.LONG_STATS, DataType.ACCUMULATOR, DataType.ACCUMULATOR_MAP);
    }

    /** Neither merges during a test, since a merge may ask for new states. */
    static List<MergePolicy> otherPrivatePolicies() {
        return List.of(MergePolicy.every(Integer.MAX_VALUE), MergePolicy.within(Duration.ofDays(1)));
    }

    @Test
    void aPlainAccumulatorMakesNoStatePerThread() {
        checkFewStates(Accumulator.create(this::newState, Tally::add));
    }

    @Test
    void aPlainAccumulatorMapMakesNoStatePerThread() {
        checkFewStates(AccumulatorMap.create(this::newState, Tally::add));
    }

    @ParameterizedTest
    @MethodSource("otherPrivatePolicies")
    void anAccumulatorMakesNoStatePerThreadUnderOtherPolicies(MergePolicy policy) {
        checkFewStates(Accumulator.create(this::newState, Tally::add, policy));
    }

    @ParameterizedTest
    @MethodSource("otherPrivatePolicies")
    void anAccumulatorMapMakesNoStatePerThreadUnderOtherPolicies(MergePolicy policy) {
        checkFewStates(AccumulatorMap.create(this::newState, Tally::add, policy));
    }

    @Test
    void plainStatisticsKeepNoViewPerThread() {
        LongStats stats = LongStats.create();

        whileThreadsLiveThatHaveRun(
                () -> stats.weakRecord(1),
                () -> assertThat(Memory.sizeOf(stats)).isLessThan((long) THREADS * MOST_BYTES_PER_THREAD));

        assertThat(stats.hasSharedViews()).isFalse();
        assertThat(stats.snapshot().getCount()).isEqualTo(THREADS);
    }

    @ParameterizedTest
    @MethodSource("withoutWeakReads")
    void hasSharedViewsStaysFalse(DataType type) {
        Subject subject = type.create();

        onAVirtualThread(() -> {
            subject.operations().weakUpdate(0);
            assertThat(subject.object().hasSharedViews()).isFalse();
        });

        assertThat(subject.object().hasSharedViews()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("withoutWeakReads")
    void localIsAPrivateView(DataType type) {
        Subject subject = type.create();

        onAVirtualThread(() -> {
            LocalView mine = subject.object().local();
            onAVirtualThread(() -> subject.operations().weakUpdate(0));
            assertThat(mine.hasPending()).isFalse();

            subject.local().operations().weakUpdate(1);
            onAVirtualThread(() -> {
                assertThat(subject.object().local()).isNotSameAs(mine);
                subject.object().merge();
            });
            assertThat(mine.hasPending()).isTrue();
            assertThat(subject.object().local()).isSameAs(mine);
        });

        assertThat(subject.exactCount()).isEqualTo(2);
    }

    @ParameterizedTest
    @MethodSource("withoutWeakReads")
    void mergePublishesTheCallersUpdatesOnTheObject(DataType type) {
        Subject subject = type.create();

        onAVirtualThread(() -> {
            subject.operations().weakUpdates(0, 5);
            subject.object().merge();

            assertThat(subject.mergedCount()).isEqualTo(5);
        });
    }

    @ParameterizedTest
    @MethodSource("withoutWeakReads")
    void mergePublishesTheCallersUpdatesOnTheObjectAndInItsView(DataType type) {
        Subject subject = type.create();

        onAVirtualThread(() -> {
            subject.operations().weakUpdates(0, 5);
            subject.local().operations().weakUpdates(5, 8);
            subject.operations().weakUpdates(8, 10);
            subject.object().merge();

            assertThat(subject.mergedCount()).isEqualTo(10);
            assertThat(subject.object().local().hasPending()).isFalse();
        });
    }

    @ForEachType(with = LOCAL_READS)
    void inTheOtherTypesAThreadReadsItsOwnPendingUpdatesAndNoOthers(DataType type) {
        Subject subject = type.create();

        onAVirtualThread(() -> {
            subject.operations().weakUpdates(0, 3);
            onAVirtualThread(() -> assertThat(subject.operations().weakCount()).isZero());

            assertThat(subject.operations().weakCount()).isEqualTo(3);
            assertThat(subject.operations().strongCount()).isEqualTo(3);
        });
    }

    private Tally newState() {
        states.incrementAndGet();
        return new Tally();
    }

    private void checkFewStates(Accumulator<Tally> accumulator) {
        checkFewStatesAfter(() -> accumulator.weakUpdate(Tally::increment));
        assertThat(accumulator.hasSharedViews()).isFalse();
        assertThat(accumulator.snapshot().count()).isEqualTo(THREADS);
    }

    private void checkFewStates(AccumulatorMap<String, Tally> map) {
        checkFewStatesAfter(() -> map.weakUpdate("key", Tally::increment));
        assertThat(map.hasSharedViews()).isFalse();
        assertThat(map.snapshot().get("key").count()).isEqualTo(THREADS);
    }

    private void checkFewStatesAfter(Runnable update) {
        whileThreadsLiveThatHaveRun(
                update, () -> assertThat(states).as("calls of empty").hasValueLessThanOrEqualTo(MOST_STATES));
    }

    /** The threads stay alive, so that no reaping can hide their views. */
    private static void whileThreadsLiveThatHaveRun(Runnable update, Runnable check) {
        AtomicInteger updated = new AtomicInteger();
        CompletableFuture<Void> checked = new CompletableFuture<>();
        List<? extends Job<?>> threads = Stream.generate(() -> Job.run(VirtualThreads.factory(), "a request", () -> {
                    update.run();
                    updated.incrementAndGet();
                    checked.join();
                }))
                .limit(THREADS)
                .toList();
        try {
            Job.await("all threads have updated", () -> updated.get() == THREADS);
            check.run();
        } finally {
            checked.complete(null);
        }
        threads.forEach(Job::finish);
    }

    private static void onAVirtualThread(Runnable work) {
        Job.run(VirtualThreads.factory(), "a virtual thread", work).finish();
    }
}
