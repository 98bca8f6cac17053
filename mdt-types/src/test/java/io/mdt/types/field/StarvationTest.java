package io.mdt.types.field;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.field.Till.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A reader that loops starves nobody, and writers that loop starve no reader. */
class StarvationTest {
    private static final int TURNS = 40;

    /** A fair turn lets one or two long reads pass. It is so many more that the scheduler cannot be the reason. */
    private static final int MOST_LONG_READS = 50 * TURNS;

    private final AtomicBoolean over = new AtomicBoolean();
    private final List<Gate> gates = new ArrayList<>();

    /** The reads that the looping reader has begun. */
    private final AtomicLong reads = new AtomicLong();

    /** Those among them that took long enough to be counted against {@link #MOST_LONG_READS}. */
    private final AtomicInteger longReads = new AtomicInteger();

    /** The looping reader, until it has been slowed down in its current read. Only that thread writes it. */
    private volatile Thread toSlowDown;

    static Stream<Arguments> everyPolicy() {
        return Till.cases(Kind.all(), Till.policies());
    }

    static Stream<Arguments> manual() {
        return Till.cases(Kind.all(), MergePolicy.manual());
    }

    static Stream<Arguments> accumulators() {
        return Till.cases(Kind.accumulators(), MergePolicy.manual());
    }

    static List<MergePolicy> privateAndShared() {
        return List.of(MergePolicy.manual(), MergePolicy.manual().withSharedViews());
    }

    @AfterEach
    void endTheLoops() {
        over.set(true);
        gates.forEach(Gate::open);
    }

    @ParameterizedTest
    @MethodSource("everyPolicy")
    void aLoopingReaderStarvesNoUpdater(Kind kind, MergePolicy policy) {
        Till till = slowToRead(kind, policy);

        takeTurnsBeside(till::snapshot, () -> till.add(1));

        assertThat(till.snapshot()).isEqualTo(1 + TURNS);
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aLoopingReaderStarvesNoNewThread(Kind kind, MergePolicy policy) {
        Till till = slowToRead(kind, policy);

        takeTurnsBeside(
                till::snapshot, () -> Job.run("a new thread", () -> till.add(1)).finish());

        assertThat(till.snapshot()).isEqualTo(1 + TURNS);
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aLoopingReaderStarvesNoOtherReader(Kind kind, MergePolicy policy) {
        Till till = slowToRead(kind, policy);

        takeTurnsBeside(till::snapshot, () -> assertThat(till.snapshot()).isOne());
    }

    @ParameterizedTest
    @MethodSource("privateAndShared")
    void snapshotsOfManyKeysBackToBackStarveNoUpdater(MergePolicy policy) {
        CounterMap<Integer> map = CounterMap.create(policy);
        for (int key = 0; key < 100_000; key++) {
            map.strongAdd(key, 1);
        }

        takeTurnsBeside(
                () -> {
                    map.snapshot();
                    longReads.incrementAndGet();
                },
                () -> map.weakIncrement(0));

        assertThat(map.count(0)).isEqualTo(1 + TURNS);
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aReadEndsBesideBusyWriters(Kind kind, MergePolicy policy) {
        readBesideBusyWriters(kind.create(policy), 16);
    }

    @Test
    void aReadOfOneKeyEndsBesideTwoHundredBusyWriters() {
        readBesideBusyWriters(Kind.ACCUMULATOR_MAP.create(MergePolicy.manual()), 200);
    }

    /**
     * Busy threads that outnumber the cores are nearly all descheduled in an update. A read that also waits for updates
     * which began after it takes a round of the scheduler for each view. Here, those later updates never end.
     */
    @ParameterizedTest
    @MethodSource("accumulators")
    void aReadWaitsForNoUpdateThatBeganAfterIt(Kind kind, MergePolicy policy) {
        ThreadLocal<Gate> nextGate = ThreadLocal.withInitial(Gate::new);
        Till till = kind.create(policy, () -> nextGate.get().pass());
        List<Gate> earlier = List.of(new Gate(), new Gate(), new Gate());
        gates.addAll(earlier);
        List<Job<?>> writers = new ArrayList<>();
        for (Gate gate : earlier) {
            Gate next = new Gate();
            gates.add(next);
            writers.add(gate.hold("a writer", () -> {
                nextGate.set(gate);
                till.add(1);
                nextGate.set(next);
                next.choose();
                till.add(1);
                return null;
            }));
        }
        Job<Long> read = Job.call("the read", till::snapshot);
        read.awaitParkedOrDone();

        earlier.forEach(Gate::open);

        assertThat(read.finish()).isBetween(0L, (long) writers.size());
        gates.forEach(Gate::open);
        writers.forEach(Job::finish);
        assertThat(till.snapshot()).isEqualTo(2L * writers.size());
    }

    /** Returns a till that holds 1, and whose user code takes a millisecond once in each of the looping reads. */
    private Till slowToRead(Kind kind, MergePolicy policy) {
        Till till = kind.create(policy, () -> {
            if (Thread.currentThread() == toSlowDown) {
                toSlowDown = null;
                LockSupport.parkNanos(MILLISECONDS.toNanos(1));
                longReads.incrementAndGet();
            }
        });
        till.add(1);
        return till;
    }

    /** Each turn meets another read, or else all could slip through one gap between two reads. */
    private void takeTurnsBeside(Runnable read, Runnable turn) {
        Job<?> reader = Job.run("the looping reader", () -> {
            while (!over.get() && longReads.get() < MOST_LONG_READS) {
                toSlowDown = Thread.currentThread();
                reads.incrementAndGet();
                read.run();
            }
        });
        Job.run("the other thread", () -> {
                    for (int taken = 0; taken < TURNS; taken++) {
                        long seen = reads.get();
                        Job.await("another read begins", () -> reads.get() > seen || reader.isDone());
                        turn.run();
                    }
                    over.set(true);
                })
                .finish();
        reader.finish();
        assertThat(longReads).as("long reads that passed %d turns", TURNS).hasValueLessThan(MOST_LONG_READS);
    }

    private void readBesideBusyWriters(Till till, int count) {
        Phaser ready = new Phaser(count + 1);
        List<Job<Long>> writers = Stream.generate(() -> Job.call("a writer", () -> {
                    long added = 1;
                    till.add(1);
                    ready.arriveAndAwaitAdvance();
                    for (; !over.get(); added++) {
                        till.add(1);
                    }
                    return added;
                }))
                .limit(count)
                .toList();

        long read = Job.call("the read", () -> {
                    ready.arriveAndAwaitAdvance();
                    long taken = till.snapshotThenReset();
                    long total = taken + till.snapshot();
                    over.set(true);
                    assertThat(total).isGreaterThanOrEqualTo(count);
                    return taken;
                })
                .finish();

        long added = writers.stream().mapToLong(Job::finish).sum();
        assertThat(read + till.snapshot()).isEqualTo(added);
    }
}
