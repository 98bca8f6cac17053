package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.field.Till.Kind;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A read that is stuck in user code stands for one that takes long. Updates go on, and so do their merges by count. */
class HeldReadTest {
    private static final int UPDATES = 5 * Till.INTERVAL;
    private static final int NEW_THREADS = 16;

    private final Gate gate = new Gate();

    static Stream<Arguments> neverWaitingForACopy() {
        return Till.cases(Kind.withUserCode(), Till.policies());
    }

    /** An update of a counter map's private view may wait for a read that merges. */
    static Stream<Arguments> neverWaitingForARead() {
        return Stream.concat(
                Till.cases(Kind.accumulators(), Till.policies()),
                sharedPolicies().map(policy -> Arguments.of(Kind.COUNTER_MAP, policy)));
    }

    static Stream<MergePolicy> sharedPolicies() {
        return Stream.of(Till.policies()).map(MergePolicy::withSharedViews);
    }

    @AfterEach
    void openTheGate() {
        gate.open();
    }

    @ParameterizedTest
    @MethodSource("neverWaitingForACopy")
    void aReadThatCopiesStallsNoUpdate(Kind kind, MergePolicy policy) {
        checkThatAThreadGoesOn(kind.create(policy, gate::pass), Till::snapshot, /* pending= */ false);
    }

    @ParameterizedTest
    @MethodSource("neverWaitingForACopy")
    void aReadThatCopiesStallsNoNewThread(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);
        till.add(1);
        till.object().mergeAll();

        checkThatNewThreadsGoOn(till, 1);
    }

    @ParameterizedTest
    @MethodSource("neverWaitingForARead")
    void aReadThatMergesStallsNoUpdate(Kind kind, MergePolicy policy) {
        checkThatAThreadGoesOn(kind.create(policy, gate::pass), Till::snapshot, /* pending= */ true);
    }

    @ParameterizedTest
    @MethodSource("neverWaitingForARead")
    void aReadThatMergesStallsNoNewThread(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, gate::pass);
        till.add(1);
        till.object().mergeAll();
        till.add(1);

        checkThatNewThreadsGoOn(till, 2);
    }

    @ParameterizedTest
    @MethodSource("neverWaitingForARead")
    void aResetStallsNoUpdate(Kind kind, MergePolicy policy) {
        checkThatAThreadGoesOn(
                kind.create(policy, gate::pass),
                till -> {
                    long taken = till.snapshotThenReset();
                    // Putting it back lets the final total show whether the reset has lost or repeated an update.
                    till.add(taken);
                    return taken;
                },
                /* pending= */ true);
    }

    @ParameterizedTest
    @MethodSource("sharedPolicies")
    void countingOneKeyStallsNoUpdateOfASharedView(MergePolicy policy) {
        CounterMap<Till.Key> map = CounterMap.create(policy);
        map.strongAdd(saleKey(), 1);
        Job<Long> read = gate.hold("the read", () -> map.count(saleKey()));

        incrementOnANewThread(map);

        gate.open();
        assertThat(read.finish()).isBetween(1L, 1L + UPDATES);
        assertThat(map.count(saleKey())).isEqualTo(1 + UPDATES);
    }

    @ParameterizedTest
    @MethodSource("sharedPolicies")
    void removingOneKeyStallsNoUpdateOfASharedView(MergePolicy policy) {
        CounterMap<Till.Key> map = CounterMap.create(policy);
        map.strongAdd(saleKey(), 1);
        Job<Long> removal = gate.hold("the removal", () -> map.remove(saleKey()));

        incrementOnANewThread(map);

        gate.open();
        assertThat(removal.finish() + map.count(saleKey())).isEqualTo(1 + UPDATES);
    }

    private Till.Key saleKey() {
        return Till.Key.of(1, gate::pass);
    }

    private void incrementOnANewThread(CounterMap<Till.Key> map) {
        Job.run("the updater", () -> {
                    for (int update = 0; update < UPDATES; update++) {
                        map.weakIncrement(saleKey());
                    }
                })
                .finish();
    }

    /** The thread has its view before the read starts. Its sales go to a key that it knows, and its refund to a new one. */
    private void checkThatAThreadGoesOn(Till till, ToLongFunction<Till> read, boolean pending) {
        CompletableFuture<Void> prepared = new CompletableFuture<>();
        CompletableFuture<Void> readIsHeld = new CompletableFuture<>();
        Job<?> updater = Job.run("the updater", () -> {
            till.add(1);
            till.object().mergeAll();
            till.add(1);
            if (!pending) {
                till.object().mergeAll();
            }
            prepared.complete(null);
            readIsHeld.join();
            till.addOneByOne(UPDATES, 1);
            till.add(-1);
        });
        Job.await("the updater has a view", () -> prepared.isDone() || updater.isDone());
        Job<Long> reader = gate.hold("the read", () -> read.applyAsLong(till));

        readIsHeld.complete(null);
        updater.finish();

        gate.open();
        assertThat(reader.finish()).isBetween(2L, 2L + UPDATES);
        assertThat(till.snapshot()).isEqualTo(2 + UPDATES - 1);
    }

    private void checkThatNewThreadsGoOn(Till till, long before) {
        Job<Long> reader = gate.hold("the read", till::snapshot);

        Stream.generate(() -> Job.run("a new thread", () -> till.addOneByOne(UPDATES, 1)))
                .limit(NEW_THREADS)
                .toList()
                .forEach(Job::finish);

        gate.open();
        long after = before + NEW_THREADS * UPDATES;
        assertThat(reader.finish()).isBetween(before, after);
        assertThat(till.snapshot()).isEqualTo(after);
    }
}
