package io.mdt.types.testing;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.vote.EVote;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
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
    SET(Feature.FIXED_SIZE) {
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
    QUEUE(Feature.LOCAL_READS, Feature.FIXED_SIZE) {
        @Override
        public Subject create(MergePolicy policy) {
            HybridQueue<Integer> queue = HybridQueue.create(policy);
            return new Subject(
                    queue,
                    new Operations(queue::weakEnqueue, queue::strongEnqueue, null, queue::mergedSize),
                    view -> new Operations(view::weakEnqueue, view::strongEnqueue, null, queue::mergedSize),
                    queue::size);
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
    };

    /** A type that has no weak or strong size is counted by looking up the numbers below this one. */
    public static final int COUNTED = 64;

    /** What not every type has. */
    public enum Feature {
        /** Weak reads, and strong reads that see the caller's pending updates. */
        LOCAL_READS,
        STRONG_UPDATES,
        /** A global view that does not grow with the updates. */
        FIXED_SIZE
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

    private static long count(Predicate<Integer> contains) {
        return IntStream.range(0, COUNTED).filter(contains::test).count();
    }

    private static long total(Map<?, Long> results) {
        return results.values().stream().mapToLong(Long::longValue).sum();
    }
}
