package io.mdt.jcstress.subject;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;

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
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;

/** The types that the scenarios run on, each with the features that it lacks. A new type needs one more constant here, and nothing else. */
public enum DataType {
    P_COUNTER {
        @Override
        public Subject create(MergePolicy policy) {
            PCounter counter = PCounter.create(policy);
            return new Subject(
                    counter,
                    update -> addWeakly(counter, update),
                    counter::strongAdd,
                    counter::weakValue,
                    counter::strongValue,
                    counter::sum);
        }
    },
    /** Counts downwards, which is what sets it apart from a {@link PCounter}. */
    PN_COUNTER {
        @Override
        public Subject create(MergePolicy policy) {
            PNCounter counter = PNCounter.create(policy);
            return new Subject(
                    counter,
                    update -> counter.weakAdd(-update),
                    update -> counter.strongAdd(-update),
                    () -> -counter.weakValue(),
                    () -> -counter.strongValue(),
                    () -> -counter.sum());
        }
    },
    BOUNDED_COUNTER(Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            BoundedCounter counter = BoundedCounter.create(Integer.MAX_VALUE, policy);
            return new Subject(
                    counter,
                    counter::tryAdd,
                    Subject.NO_STRONG_UPDATE,
                    counter::weakValue,
                    counter::strongValue,
                    counter::sum);
        }
    },
    BAG {
        @Override
        public Subject create(MergePolicy policy) {
            AddOnlyBag<Integer> bag = AddOnlyBag.create(policy);
            return new Subject(
                    bag,
                    bag::weakAdd,
                    bag::strongAdd,
                    () -> sumOfCounts(bag::weakCount),
                    () -> sumOfCounts(bag::strongCount),
                    () -> bag.snapshot().stream().mapToLong(Integer::longValue).sum());
        }
    },
    SET(Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            OrSet<Integer> set = OrSet.create(policy);
            Takings takings = new Takings();
            return new Subject(
                    set,
                    set::weakAdd,
                    set::strongAdd,
                    () -> sumOfPresent(set::weakContains),
                    () -> sumOfPresent(set::strongContains),
                    () -> takings.takeFrom(set));
        }
    },
    QUEUE(Feature.LOCAL_READS, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(HybridQueue.create(policy));
        }
    },
    /** Has just room for both updates, so none is refused unless room is lost. */
    BOUNDED_QUEUE(Feature.LOCAL_READS, Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            return subjectOf(HybridQueue.bounded(2, policy));
        }
    },
    VOTE {
        @Override
        public Subject create(MergePolicy policy) {
            EVote<Integer> vote = EVote.create(List.of(FIRST, SECOND), policy);
            return new Subject(
                    vote,
                    vote::weakVote,
                    vote::strongVote,
                    () -> sumOfTally(vote.weakResults()),
                    () -> sumOfTally(vote.strongResults()),
                    () -> sumOfTally(vote.results()));
        }
    },
    /** Each update has a key of its own. */
    COUNTER_MAP(Feature.WHOLE_SNAPSHOTS) {
        @Override
        public Subject create(MergePolicy policy) {
            CounterMap<Integer> map = CounterMap.create(policy);
            return new Subject(
                    map,
                    map::weakIncrement,
                    update -> map.strongAdd(update, 1),
                    () -> sumOfCounts(map::weakCount),
                    () -> sumOfCounts(map::strongCount),
                    () -> sumOfTally(map.snapshot()));
        }
    },
    VALUE(Feature.SHARED_VIEWS) {
        @Override
        public Subject create(MergePolicy policy) {
            MergeableValue<Long> value = MergeableValue.create(0L, policy);
            return new Subject(
                    value,
                    update -> value.weakUpdate(sum -> sum + update),
                    update -> value.strongUpdate(sum -> sum + update),
                    value::weakRead,
                    value::strongRead,
                    value::snapshot);
        }
    },
    ACCUMULATOR(Feature.LOCAL_READS, Feature.STRONG_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            Accumulator<LongSummaryStatistics> accumulator =
                    Accumulator.create(LongSummaryStatistics::new, LongSummaryStatistics::combine, policy);
            return Subject.of(
                    accumulator,
                    update -> accumulator.weakUpdate(state -> state.accept(update)),
                    () -> accumulator.snapshot().getSum());
        }
    },
    /** Each update has a key of its own. */
    ACCUMULATOR_MAP(Feature.LOCAL_READS, Feature.STRONG_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            AccumulatorMap<Integer, LongSummaryStatistics> map =
                    AccumulatorMap.create(LongSummaryStatistics::new, LongSummaryStatistics::combine, policy);
            return Subject.of(
                    map,
                    update -> map.weakUpdate(update, state -> state.accept(update)),
                    () -> map.snapshot().values().stream()
                            .mapToLong(LongSummaryStatistics::getSum)
                            .sum());
        }
    },
    LONG_STATS(Feature.LOCAL_READS, Feature.STRONG_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            LongStats stats = LongStats.create(policy);
            return Subject.of(stats, stats::weakRecord, () -> stats.snapshot().getSum());
        }
    },
    /** A steal is no strong read, since it takes pending elements too. */
    DEQUE(Feature.SHARED_VIEWS, Feature.LOCAL_READS, Feature.STRONG_READS, Feature.STRONG_UPDATES) {
        @Override
        public Subject create(MergePolicy policy) {
            WorkDeque<Integer> deque = WorkDeque.create(policy);
            Takings takings = new Takings();
            return Subject.of(deque, deque::push, () -> {
                deque.mergeAll();
                return takings.takeFrom(deque::steal);
            });
        }
    };

    @SuppressWarnings("ImmutableEnumChecker") // Set.of() is immutable.
    private final Set<Feature> lacking;

    DataType(Feature... lacking) {
        this.lacking = Set.of(lacking);
    }

    public abstract Subject create(MergePolicy policy);

    public Subject create() {
        return create(MergePolicy.manual());
    }

    /** Every second update of a view merges it, so a borrower also takes the slow path. */
    public Subject createShared() {
        return create(MergePolicy.every(2).withSharedViews());
    }

    public boolean has(Feature feature) {
        return !lacking.contains(feature);
    }

    /** An increment has a word of its own, and a merger must see it in order with other amounts. */
    private static void addWeakly(PCounter counter, int amount) {
        if (amount == 1) {
            counter.weakIncrement();
        } else {
            counter.weakAdd(amount);
        }
    }

    private static Subject subjectOf(HybridQueue<Integer> queue) {
        Takings takings = new Takings();
        LongSupplier exactRead = () -> {
            queue.mergeAll();
            return takings.takeFrom(queue::strongDequeue);
        };
        return new Subject(
                queue,
                queue::weakEnqueue,
                queue::strongEnqueue,
                Subject.NO_WEAK_READ,
                () -> takings.takeFrom(queue::strongDequeue),
                exactRead);
    }

    private static long sumOfCounts(IntToLongFunction count) {
        return FIRST * count.applyAsLong(FIRST) + SECOND * count.applyAsLong(SECOND);
    }

    private static long sumOfPresent(IntPredicate contains) {
        return sumOfCounts(update -> contains.test(update) ? 1 : 0);
    }

    private static long sumOfTally(Map<Integer, Long> tally) {
        return sumOfCounts(update -> tally.getOrDefault(update, 0L));
    }
}
