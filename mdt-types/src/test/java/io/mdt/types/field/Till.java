package io.mdt.types.field;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import io.mdt.types.value.LongStats;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/**
 * A total of sales and refunds, in one of the types whose reads hold up no writer. A refund is a negative amount, and
 * the maps keep refunds under a key of their own.
 */
final class Till {
    /** The n of {@code every(n)} in {@link #policies()}. */
    static final int INTERVAL = 4;

    /** With so many keys of one hash code, even a copy of a counter map has to compare keys. */
    private static final int COLLIDING_KEYS = 8;

    private final Mergeable<?> object;
    private final LongConsumer add;
    private final Supplier<View> newView;
    private final LongSupplier snapshot;
    private final LongSupplier snapshotThenReset;

    enum Kind {
        COUNTER_MAP,
        /** It runs no user code, so a test cannot hold its reads or updates. */
        LONG_STATS,
        ACCUMULATOR,
        ACCUMULATOR_MAP;

        static Stream<Kind> all() {
            return Stream.of(values());
        }

        static Stream<Kind> withUserCode() {
            return all().filter(kind -> kind != LONG_STATS);
        }

        static Stream<Kind> accumulators() {
            return Stream.of(ACCUMULATOR, ACCUMULATOR_MAP);
        }

        Till create(MergePolicy policy) {
            return create(policy, () -> {});
        }

        /** {@code userCode} runs first in a counter map's {@code equals}, and in an accumulator's updates and merges. */
        Till create(MergePolicy policy, Runnable userCode) {
            return switch (this) {
                case COUNTER_MAP -> onCounterMap(policy, userCode);
                case LONG_STATS -> onLongStats(policy);
                case ACCUMULATOR -> onAccumulator(policy, userCode);
                case ACCUMULATOR_MAP -> onAccumulatorMap(policy, userCode);
            };
        }
    }

    /** A private view that is tied to no thread. */
    record View(LocalView view, LongConsumer adder) {
        void add(long amount) {
            adder.accept(amount);
        }
    }

    /** Each use makes a new one, so that a look-up cannot get by on identity. */
    record Key(int hash, int number, Runnable userCode) {
        static Key of(long amount, Runnable userCode) {
            return new Key(amount < 0 ? 1 : 2, 0, userCode);
        }

        @Override
        public boolean equals(Object other) {
            userCode.run();
            return other instanceof Key key && hash == key.hash && number == key.number;
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private <V extends LocalView> Till(
            Mergeable<V> object,
            LongConsumer add,
            Function<V, LongConsumer> addToView,
            LongSupplier snapshot,
            LongSupplier snapshotThenReset) {
        this.object = object;
        this.add = add;
        this.newView = () -> {
            V view = object.newView();
            return new View(view, addToView.apply(view));
        };
        this.snapshot = snapshot;
        this.snapshotThenReset = snapshotThenReset;
    }

    static MergePolicy[] policies() {
        return new MergePolicy[] {MergePolicy.manual(), MergePolicy.every(INTERVAL)};
    }

    /** Returns each kind with each policy, on private and on shared views. */
    static Stream<Arguments> cases(Stream<Kind> kinds, MergePolicy... policies) {
        List<MergePolicy> all = Stream.of(policies)
                .flatMap(policy -> Stream.of(policy, policy.withSharedViews()))
                .toList();
        return kinds.flatMap(kind -> all.stream().map(policy -> Arguments.of(kind, policy)));
    }

    Mergeable<?> object() {
        return object;
    }

    /** Makes one weak update on the object. */
    void add(long amount) {
        add.accept(amount);
    }

    void addOneByOne(int updates, long amount) {
        for (int update = 0; update < updates; update++) {
            add(amount);
        }
    }

    View newView() {
        return newView.get();
    }

    long snapshot() {
        return snapshot.getAsLong();
    }

    long snapshotThenReset() {
        return snapshotThenReset.getAsLong();
    }

    /** Starts an update that stops at {@code gate}, which must be this till's user code. It adds nothing. */
    Job<?> holdAnUpdateAt(Gate gate) {
        return gate.hold("the held update", () -> {
            // A counter map compares a key only once it knows an equal one.
            for (int attempt = 0; attempt < 1_000 && !gate.isReached(); attempt++) {
                add(0);
            }
            return null;
        });
    }

    private static Till onCounterMap(MergePolicy policy, Runnable userCode) {
        CounterMap<Key> map = CounterMap.create(policy);
        for (int number = 0; number < COLLIDING_KEYS; number++) {
            map.strongAdd(new Key(0, number, userCode), number % 2 == 0 ? 1 : -1);
        }
        return new Till(
                map,
                amount -> map.weakAdd(Key.of(amount, userCode), amount),
                view -> amount -> view.weakAdd(Key.of(amount, userCode), amount),
                () -> sumOfCounts(map.snapshot()),
                () -> sumOfCounts(map.snapshotThenReset()));
    }

    private static Till onLongStats(MergePolicy policy) {
        LongStats stats = LongStats.create(policy);
        return new Till(
                stats,
                stats::weakRecord,
                view -> view::weakRecord,
                () -> stats.snapshot().getSum(),
                () -> stats.snapshotThenReset().getSum());
    }

    private static Till onAccumulator(MergePolicy policy, Runnable userCode) {
        Accumulator<LongSummaryStatistics> accumulator =
                Accumulator.create(LongSummaryStatistics::new, combining(userCode), policy);
        return new Till(
                accumulator,
                amount -> accumulator.weakUpdate(accepting(amount, userCode)),
                view -> amount -> view.weakUpdate(accepting(amount, userCode)),
                () -> accumulator.snapshot().getSum(),
                () -> accumulator.snapshotThenReset().getSum());
    }

    private static Till onAccumulatorMap(MergePolicy policy, Runnable userCode) {
        AccumulatorMap<Boolean, LongSummaryStatistics> map =
                AccumulatorMap.create(LongSummaryStatistics::new, combining(userCode), policy);
        return new Till(
                map,
                amount -> map.weakUpdate(amount < 0, accepting(amount, userCode)),
                view -> amount -> view.weakUpdate(amount < 0, accepting(amount, userCode)),
                () -> sumOfStates(map.snapshot()),
                () -> sumOfStates(map.snapshotThenReset()));
    }

    private static Consumer<LongSummaryStatistics> accepting(long amount, Runnable userCode) {
        return state -> {
            userCode.run();
            state.accept(amount);
        };
    }

    private static BiConsumer<LongSummaryStatistics, LongSummaryStatistics> combining(Runnable userCode) {
        return (target, source) -> {
            userCode.run();
            target.combine(source);
        };
    }

    private static long sumOfCounts(Map<?, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private static long sumOfStates(Map<?, LongSummaryStatistics> states) {
        return states.values().stream().mapToLong(LongSummaryStatistics::getSum).sum();
    }
}
