package io.mdt.types.testing;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.set.OrSet;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import io.mdt.types.value.LongStats;
import io.mdt.types.value.MergeableValue;
import io.mdt.types.vote.EVote;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The types that the shared rules are checked on. A new type needs one more constant here, and nothing else. */
public enum DataType {
    P_COUNTER {
        @Override
        public Subject create(MergePolicy policy) {
            PCounter counter = PCounter.create(policy);
            return new Subject(
                    counter,
                    new Operations(
                            i -> counter.weakIncrement(),
                            i -> counter.strongIncrement(),
                            counter::weakValue,
                            counter::strongValue),
                    view -> new Operations(
                            i -> view.weakIncrement(), i -> view.strongIncrement(), view::weakValue, view::strongValue),
                    counter::sum);
        }
    },
    PN_COUNTER {
        @Override
        public Subject create(MergePolicy policy) {
            PNCounter counter = PNCounter.create(policy);
            return new Subject(
                    counter,
                    new Operations(
                            i -> counter.weakDecrement(),
                            i -> counter.strongDecrement(),
                            () -> -counter.weakValue(),
                            () -> -counter.strongValue()),
                    view -> new Operations(
                            i -> view.weakDecrement(),
                            i -> view.strongDecrement(),
                            () -> -view.weakValue(),
                            () -> -view.strongValue()),
                    () -> -counter.sum());
        }
    },
    BOUNDED_COUNTER(Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            BoundedCounter counter = BoundedCounter.create(Integer.MAX_VALUE, policy);
            return new Subject(
                    counter,
                    new Operations(i -> counter.tryIncrement(), null, counter::weakValue, counter::strongValue),
                    view -> new Operations(i -> view.tryIncrement(), null, view::weakValue, view::strongValue),
                    counter::sum);
        }
    },
    BAG(Feature.FIXED_SIZE) {
        @Override
        public Subject create(MergePolicy policy) {
            AddOnlyBag<Integer> bag = AddOnlyBag.create(policy);
            return new Subject(
                    bag,
                    new Operations(bag::weakAdd, bag::strongAdd, bag::weakSize, bag::strongSize),
                    view -> new Operations(view::weakAdd, view::strongAdd, view::weakSize, view::strongSize),
                    () -> bag.snapshot().size());
        }
    },
    SET(Feature.FIXED_SIZE, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            OrSet<Integer> set = OrSet.create(policy);
            return new Subject(
                    set,
                    new Operations(
                            set::weakAdd,
                            set::strongAdd,
                            () -> count(set::weakContains),
                            () -> count(set::strongContains)),
                    view -> new Operations(
                            view::weakAdd,
                            view::strongAdd,
                            () -> count(view::weakContains),
                            () -> count(view::strongContains)),
                    () -> set.snapshot().size());
        }
    },
    QUEUE(Feature.LOCAL_READS, Feature.FIXED_SIZE, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(HybridQueue.create(policy));
        }
    },
    BOUNDED_QUEUE(Feature.LOCAL_READS, Feature.FIXED_SIZE, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(HybridQueue.bounded(Integer.MAX_VALUE, policy));
        }
    },
    VOTE {
        @Override
        public Subject create(MergePolicy policy) {
            EVote<Integer> vote = EVote.create(List.of(0, 1), policy);
            return new Subject(
                    vote,
                    new Operations(
                            i -> vote.weakVote(i % 2),
                            i -> vote.strongVote(i % 2),
                            () -> total(vote.weakResults()),
                            () -> total(vote.strongResults())),
                    view -> new Operations(
                            i -> view.weakVote(i % 2),
                            i -> view.strongVote(i % 2),
                            () -> total(view.weakResults()),
                            () -> total(view.strongResults())),
                    () -> total(vote.results()));
        }
    },
    /** Its snapshots are per key. The rules on snapshots use few updates, and those all go to the first key. */
    COUNTER_MAP {
        private static final int KEYS = 3;
        private static final int UPDATES_IN_A_ROW = 25;

        @Override
        public Subject create(MergePolicy policy) {
            CounterMap<Integer> map = CounterMap.create(policy);
            return new Subject(
                    map,
                    new Operations(
                            i -> map.weakIncrement(keyOf(i)),
                            i -> map.strongAdd(keyOf(i), 1),
                            () -> sumOverKeys(map::weakCount),
                            () -> sumOverKeys(map::strongCount)),
                    this::operationsOf,
                    () -> total(map.snapshot()));
        }

        private Operations operationsOf(CounterMap.View<Integer> view) {
            return new Operations(
                    i -> view.weakIncrement(keyOf(i)),
                    i -> view.strongAdd(keyOf(i), 1),
                    () -> sumOverKeys(view::weakCount),
                    () -> sumOverKeys(view::strongCount));
        }

        private int keyOf(int number) {
            return number / UPDATES_IN_A_ROW % KEYS;
        }

        private long sumOverKeys(IntToLongFunction count) {
            return IntStream.range(0, KEYS).mapToLong(count).sum();
        }
    },
    REPLAYED_VALUE(Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(MergeableValue.create(0L, policy));
        }
    },
    THREE_WAY_VALUE(Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(MergeableValue.create(0L, (base, mine, global) -> global + mine - base, policy));
        }
    },
    /** It has no strong read. But after each {@code addInto}, the target is the global view or a copy of it. */
    ACCUMULATOR(Feature.LOCAL_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            AtomicLong merged = new AtomicLong();
            BiConsumer<Tally, Tally> addInto = (target, source) -> {
                target.add(source);
                merged.set(target.count());
            };
            Accumulator<Tally> accumulator = Accumulator.create(Tally::new, addInto, policy);
            return new Subject(
                    accumulator,
                    new Operations(i -> accumulator.weakUpdate(Tally::increment), null, null, merged::get),
                    view -> new Operations(i -> view.weakUpdate(Tally::increment), null, null, merged::get),
                    () -> accumulator.snapshot().count());
        }
    },
    /** It has no strong read either. Its key is there from the start, so that every merge calls {@code addInto}. */
    ACCUMULATOR_MAP(Feature.LOCAL_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            AtomicLong merged = new AtomicLong();
            BiConsumer<Tally, Tally> addInto = (target, source) -> {
                target.add(source);
                merged.set(target.count());
            };
            AccumulatorMap<String, Tally> map = AccumulatorMap.create(Tally::new, addInto, policy);
            try (AccumulatorMap.View<String, Tally> first = map.newView()) {
                first.weakUpdate("key", tally -> {});
            }
            return new Subject(
                    map,
                    new Operations(i -> map.weakUpdate("key", Tally::increment), null, null, merged::get),
                    view -> new Operations(i -> view.weakUpdate("key", Tally::increment), null, null, merged::get),
                    () -> map.snapshot().get("key").count());
        }
    },
    LONG_STATS(Feature.LOCAL_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            LongStats stats = LongStats.create(policy);
            return new Subject(
                    stats,
                    new Operations(stats::weakRecord, null, null, () -> mergedCountIn(stats)),
                    view -> new Operations(view::weakRecord, null, null, () -> mergedCountIn(stats)),
                    () -> stats.snapshot().getCount());
        }
    },
    WORK_DEQUE(Feature.LOCAL_READS, Feature.STRONG_UPDATES, Feature.FIXED_SIZE, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            WorkDeque<Integer> deque = WorkDeque.create(policy);
            return new Subject(
                    deque,
                    new Operations(deque::push, null, null, () -> mergedCountIn(deque)),
                    view -> new Operations(view::push, null, null, () -> mergedCountIn(deque)),
                    deque::size);
        }
    };

    /** A type that has no weak or strong size is counted by looking up the numbers below this one. */
    public static final int COUNTED = 64;

    /** What not every type has. */
    public enum Feature {
        /** Weak reads, and strong reads that see the caller's pending updates. */
        LOCAL_READS,
        STRONG_UPDATES,
        /** A global view that does not grow with the updates. */
        FIXED_SIZE,
        SHARED_VIEWS
    }

    @SuppressWarnings("ImmutableEnumChecker") // It does not know that Set.of is immutable.
    private final Set<Feature> lacking;

    DataType(Feature... lacking) {
        this.lacking = Set.of(lacking);
    }

    public abstract Subject create(MergePolicy policy);

    public Subject create() {
        return create(MergePolicy.manual());
    }

    public boolean has(Feature feature) {
        return !lacking.contains(feature);
    }

    private static Subject subjectOf(HybridQueue<Integer> queue) {
        return new Subject(
                queue,
                new Operations(queue::weakEnqueue, queue::strongEnqueue, null, queue::mergedSize),
                view -> new Operations(view::weakEnqueue, view::strongEnqueue, null, queue::mergedSize),
                queue::size);
    }

    private static Subject subjectOf(MergeableValue<Long> value) {
        UnaryOperator<Long> increment = count -> count + 1;
        return new Subject(
                value,
                new Operations(
                        i -> value.weakUpdate(increment),
                        i -> value.strongUpdate(increment),
                        value::weakRead,
                        value::strongRead),
                view -> new Operations(
                        i -> view.weakUpdate(increment),
                        i -> view.strongUpdate(increment),
                        view::weakRead,
                        view::strongRead),
                value::snapshot);
    }

    /** For a type with no strong read, whose {@code toString()} ends with the size of the global view. */
    private static long mergedCountIn(Object object) {
        String description = object.toString();
        return Long.parseLong(description.substring(description.indexOf('=') + 1, description.indexOf(']')));
    }

    private static long count(Predicate<Integer> contains) {
        return IntStream.range(0, COUNTED).filter(contains::test).count();
    }

    private static long total(Map<?, Long> results) {
        return results.values().stream().mapToLong(Long::longValue).sum();
    }
}
