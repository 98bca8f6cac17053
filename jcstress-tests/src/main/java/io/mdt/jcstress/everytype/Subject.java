package io.mdt.jcstress.everytype;

import io.mdt.core.Mergeable;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.vote.EVote;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * A new object of any type, reduced to what they all do: accept updates, and say how many they hold.
 *
 * @param weakUpdate makes one weak update on the calling thread's view; a scenario gives each update its own number
 * @param exactRead the number of updates that an exact read finds
 */
record Subject(Mergeable<?> object, IntConsumer weakUpdate, LongSupplier exactRead) {
    private static final long LIMIT_OUT_OF_REACH = 1_000;
    private static final String CANDIDATE = "Ada";

    static Subject pCounter() {
        PCounter counter = PCounter.create();
        return new Subject(counter, update -> counter.weakIncrement(), counter::sum);
    }

    /** Counts downwards, which is what sets it apart from a {@link PCounter}. */
    static Subject pnCounter() {
        PNCounter counter = PNCounter.create();
        return new Subject(counter, update -> counter.weakDecrement(), () -> -counter.sum());
    }

    static Subject boundedCounter() {
        BoundedCounter counter = BoundedCounter.create(LIMIT_OUT_OF_REACH);
        return new Subject(counter, update -> counter.tryIncrement(), counter::sum);
    }

    static Subject addOnlyBag() {
        AddOnlyBag<Integer> bag = AddOnlyBag.create();
        return new Subject(bag, bag::weakAdd, () -> bag.snapshot().size());
    }

    static Subject orSet() {
        OrSet<Integer> set = OrSet.create();
        return new Subject(set, set::weakAdd, () -> set.snapshot().size());
    }

    static Subject hybridQueue() {
        HybridQueue<Integer> queue = HybridQueue.create();
        return new Subject(queue, queue::weakEnqueue, queue::size);
    }

    static Subject eVote() {
        EVote<String> vote = EVote.create(List.of(CANDIDATE));
        return new Subject(
                vote, update -> vote.weakVote(CANDIDATE), () -> vote.results().getOrDefault(CANDIDATE, 0L));
    }
}
