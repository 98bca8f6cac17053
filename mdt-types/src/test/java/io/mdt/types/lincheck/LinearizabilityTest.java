package io.mdt.types.lincheck;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.vote.EVote;
import io.vavr.collection.HashSet;
import io.vavr.collection.Vector;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Strong operations are linearizable, and so is an owner's merge of what it has just updated. */
@Tag(ModelChecker.TAG)
class LinearizabilityTest {
    @Test
    void pCounterIsOneLong() {
        new Specification<>(() -> PCounter.create(), 0L)
                .update(
                        "strongIncrement()",
                        (counter, view) -> counter.strongIncrement(),
                        sum -> sum + 1,
                        sum -> sum + 1)
                .update("strongAdd(10)", (counter, view) -> view.strongAdd(10), sum -> sum + 10, sum -> sum + 10)
                .update(
                        "weakAdd(100), merge(), weakValue()",
                        (counter, view) -> mergeAndRead(view, 100),
                        sum -> sum + 100,
                        sum -> sum + 100)
                .read("strongValue()", PCounter::strongValue, sum -> sum)
                .check();
    }

    @Test
    @Tag("thorough")
    void pnCounterIsOneLong() {
        new Specification<>(() -> PNCounter.create(), 0L)
                .update(
                        "strongDecrement()",
                        (counter, view) -> counter.strongDecrement(),
                        sum -> sum - 1,
                        sum -> sum - 1)
                .update("strongAdd(10)", (counter, view) -> view.strongAdd(10), sum -> sum + 10, sum -> sum + 10)
                .update("sumThenReset()", (counter, view) -> counter.sumThenReset(), sum -> sum, sum -> 0L)
                .read("strongValue()", PNCounter::strongValue, sum -> sum)
                .check();
    }

    @Test
    @Tag("thorough")
    void boundedCounterRefusesOnlyWhatDoesNotFit() {
        checkBoundedCounter(MergePolicy.manual());
    }

    static void checkBoundedCounter(MergePolicy policy) {
        long limit = 12;
        Specification<BoundedCounter, BoundedCounter.View, Long> specification =
                new Specification<>(() -> BoundedCounter.create(limit, policy), 0L);
        for (long amount : List.of(1L, 2L, 7L)) {
            specification.update(
                    "tryAdd(" + amount + ")",
                    (counter, view) -> policy.hasSharedViews() ? counter.tryAdd(amount) : view.tryAdd(amount),
                    sum -> sum + amount <= limit,
                    sum -> sum + amount <= limit ? sum + amount : sum);
        }
        specification
                .withMerges()
                .audit("sum()", BoundedCounter::sum, sum -> sum)
                .check();
    }

    @Test
    @Tag("thorough")
    void bagIsOneMultiset() {
        new Specification<>(() -> AddOnlyBag.<Integer>create(), Vector.<Integer>empty())
                .update("strongAdd(1)", (bag, view) -> bag.strongAdd(1), all -> all.append(1))
                .update("strongAdd(2)", (bag, view) -> view.strongAdd(2), all -> all.append(2))
                .read("strongCount(1)", bag -> bag.strongCount(1), all -> (long) all.count(element -> element == 1))
                .read("strongContains(2)", bag -> bag.strongContains(2), all -> all.contains(2))
                .read("strongSize()", AddOnlyBag::strongSize, all -> (long) all.size())
                .check();
    }

    @Test
    @Tag("thorough")
    void setIsOneSet() {
        new Specification<>(() -> OrSet.<Integer>create(), HashSet.<Integer>empty())
                .update("strongAdd(1)", (set, view) -> set.strongAdd(1), all -> !all.contains(1), all -> all.add(1))
                .update("strongAdd(2)", (set, view) -> view.strongAdd(2), all -> !all.contains(2), all -> all.add(2))
                .update(
                        "strongRemove(1)",
                        (set, view) -> set.strongRemove(1),
                        all -> all.contains(1),
                        all -> all.remove(1))
                .read("strongContains(1)", set -> set.strongContains(1), all -> all.contains(1))
                .audit(
                        "snapshot()",
                        set -> new ArrayList<>(set.snapshot()),
                        all -> all.toList().sorted().toJavaList())
                .check();
    }

    @Test
    @Tag("thorough")
    void queueIsFirstInFirstOut() {
        new Specification<>(() -> HybridQueue.<Integer>create(), Vector.<Integer>empty())
                .update(
                        "strongEnqueue(1)",
                        (queue, view) -> queue.strongEnqueue(1),
                        line -> true,
                        line -> line.append(1))
                .update(
                        "weakEnqueue(2, 3), merge()",
                        (queue, view) -> mergeBatch(view, List.of(2, 3)),
                        line -> line.append(2).append(3))
                .update(
                        "strongDequeue()",
                        (queue, view) -> queue.strongDequeue(),
                        Vector::getOrNull,
                        line -> line.drop(1))
                .update(
                        "strongDrainTo(1)",
                        (queue, view) -> drain(queue, 1),
                        line -> line.take(1).toJavaList(),
                        line -> line.drop(1))
                .read("mergedSize()", HybridQueue::mergedSize, line -> (long) line.size())
                .audit("strongDrainTo(all)", queue -> drain(queue, Integer.MAX_VALUE), Vector::toJavaList)
                .check();
    }

    @Test
    @Tag("thorough")
    void voteIsOneTally() {
        new Specification<>(() -> EVote.create(Poll.CANDIDATES), Poll.OPEN)
                .update("strongVote(yes)", (vote, view) -> vote.strongVote("yes"), Poll::open, Poll::voteYes)
                .update("strongVote(no)", (vote, view) -> view.strongVote("no"), Poll::open, Poll::voteNo)
                .update("closeVoting()", (vote, view) -> vote.closeVoting(), Poll::results, Poll::close)
                .read("strongResults()", EVote::strongResults, Poll::results)
                .check();
    }

    private static long mergeAndRead(PCounter.View view, long amount) {
        view.weakAdd(amount);
        view.merge();
        return view.weakValue();
    }

    private static void mergeBatch(HybridQueue.View<Integer> view, List<Integer> batch) {
        batch.forEach(view::weakEnqueue);
        view.merge();
    }

    static List<Integer> drain(HybridQueue<Integer> queue, int max) {
        List<Integer> drained = new ArrayList<>();
        queue.strongDrainTo(drained, max);
        return drained;
    }
}
