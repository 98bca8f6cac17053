package io.mdt.types.lincheck;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import io.mdt.types.value.LongStats;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.ToLongFunction;

/**
 * A type whose exact read flips the epoch, reduced to one sum.
 *
 * @param <T> the type of the object
 * @param <V> the type of its views
 */
record FlippingType<T extends Mergeable<V>, V extends LocalView>(
        String name,
        Function<MergePolicy, T> create,
        ObjLongConsumer<T> add,
        ObjLongConsumer<V> addInView,
        ToLongFunction<T> snapshot,
        ToLongFunction<T> snapshotThenReset) {
    private static final String KEY = "key";

    static final FlippingType<LongStats, LongStats.View> LONG_STATS = new FlippingType<>(
            "LongStats",
            LongStats::create,
            LongStats::weakRecord,
            LongStats.View::weakRecord,
            stats -> stats.snapshot().getSum(),
            stats -> stats.snapshotThenReset().getSum());

    static final FlippingType<CounterMap<String>, CounterMap.View<String>> COUNTER_MAP = new FlippingType<>(
            "CounterMap",
            CounterMap::create,
            (map, amount) -> map.weakAdd(KEY, amount),
            (view, amount) -> view.weakAdd(KEY, amount),
            map -> map.snapshot().getOrDefault(KEY, 0L),
            map -> map.snapshotThenReset().getOrDefault(KEY, 0L));

    static final FlippingType<Accumulator<Sum>, Accumulator.View<Sum>> ACCUMULATOR = new FlippingType<>(
            "Accumulator",
            policy -> Accumulator.create(Sum::new, Sum::addAll, policy),
            (accumulator, amount) -> accumulator.weakUpdate(sum -> sum.add(amount)),
            (view, amount) -> view.weakUpdate(sum -> sum.add(amount)),
            accumulator -> accumulator.snapshot().value,
            accumulator -> accumulator.snapshotThenReset().value);

    static final FlippingType<AccumulatorMap<String, Sum>, AccumulatorMap.View<String, Sum>> ACCUMULATOR_MAP =
            new FlippingType<>(
                    "AccumulatorMap",
                    policy -> AccumulatorMap.create(Sum::new, Sum::addAll, policy),
                    (map, amount) -> map.weakUpdate(KEY, sum -> sum.add(amount)),
                    (view, amount) -> view.weakUpdate(KEY, sum -> sum.add(amount)),
                    map -> valueOfKey(map.snapshot()),
                    map -> valueOfKey(map.snapshotThenReset()));

    private static long valueOfKey(Map<String, Sum> sums) {
        return sums.getOrDefault(KEY, new Sum()).value;
    }

    @Override
    public String toString() {
        return name;
    }

    static final class Sum {
        private long value;

        void add(long amount) {
            value += amount;
        }

        void addAll(Sum other) {
            value += other.value;
        }
    }
}
