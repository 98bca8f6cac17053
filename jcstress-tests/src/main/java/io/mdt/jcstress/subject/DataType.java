package io.mdt.jcstress.subject;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;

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
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;

/** The types that every scenario runs on. A new type needs one more constant here, and nothing else. */
public enum DataType {
    P_COUNTER {
        @Override
        public Subject create() {
            PCounter counter = PCounter.create();
            return new Subject(
                    counter,
                    counter::weakAdd,
                    counter::strongAdd,
                    counter::weakValue,
                    counter::strongValue,
                    counter::sum);
        }
    },
    /** Counts downwards, which is what sets it apart from a {@link PCounter}. */
    PN_COUNTER {
        @Override
        public Subject create() {
            PNCounter counter = PNCounter.create();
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
        public Subject create() {
            BoundedCounter counter = BoundedCounter.create(Integer.MAX_VALUE);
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
        public Subject create() {
            AddOnlyBag<Integer> bag = AddOnlyBag.create();
            return new Subject(
                    bag,
                    bag::weakAdd,
                    bag::strongAdd,
                    () -> sumOfCounts(bag::weakCount),
                    () -> sumOfCounts(bag::strongCount),
                    () -> bag.snapshot().stream().mapToLong(Integer::longValue).sum());
        }
    },
    SET {
        @Override
        public Subject create() {
            OrSet<Integer> set = OrSet.create();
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
    QUEUE(Feature.LOCAL_READS) {
        @Override
        public Subject create() {
            HybridQueue<Integer> queue = HybridQueue.create();
            Takings takings = new Takings();
            LongSupplier exactRead = () -> {
                queue.mergeAll();
                return takings.takeFrom(queue);
            };
            return new Subject(
                    queue,
                    queue::weakEnqueue,
                    queue::strongEnqueue,
                    Subject.NO_WEAK_READ,
                    () -> takings.takeFrom(queue),
                    exactRead);
        }
    },
    VOTE {
        @Override
        public Subject create() {
            EVote<Integer> vote = EVote.create(List.of(FIRST, SECOND));
            return new Subject(
                    vote,
                    vote::weakVote,
                    vote::strongVote,
                    () -> sumOfVotes(vote.weakResults()),
                    () -> sumOfVotes(vote.strongResults()),
                    () -> sumOfVotes(vote.results()));
        }
    };

    @SuppressWarnings("ImmutableEnumChecker") // Set.of() is immutable.
    private final Set<Feature> lacking;

    DataType(Feature... lacking) {
        this.lacking = Set.of(lacking);
    }

    public abstract Subject create();

    public boolean has(Feature feature) {
        return !lacking.contains(feature);
    }

    private static long sumOfCounts(IntToLongFunction count) {
        return FIRST * count.applyAsLong(FIRST) + SECOND * count.applyAsLong(SECOND);
    }

    private static long sumOfPresent(IntPredicate contains) {
        return sumOfCounts(update -> contains.test(update) ? 1 : 0);
    }

    private static long sumOfVotes(Map<Integer, Long> results) {
        return sumOfCounts(candidate -> results.getOrDefault(candidate, 0L));
    }
}
