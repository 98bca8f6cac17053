package io.mdt.types.lincheck;

import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.vote.EVote;
import io.vavr.collection.Vector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Views that race with merges lose and repeat nothing, in the ways that {@link CountingTest} cannot see. */
@Tag(ModelChecker.TAG)
@Tag("thorough")
class ExactlyOnceTest {
    @Test
    void bagKeepsTheVeryElementsAdded() {
        new Specification<>(() -> AddOnlyBag.<Integer>create(), Vector.<Integer>empty())
                .update("weakAdd(1)", (bag, view) -> view.weakAdd(1), all -> all.append(1))
                .update("weakAdd(2)", (bag, view) -> view.weakAdd(2), all -> all.append(2))
                .withMerges()
                .audit("snapshot()", bag -> sorted(bag.snapshot()), all -> sorted(all.toJavaList()))
                .check();
    }

    @Test
    void setRemovesAnAddWhoeverMergedIt() {
        new Specification<>(() -> OrSet.<Integer>create(), List.<Integer>of())
                .update(
                        "weakAdd(1), weakContains(1)",
                        (set, view) -> addAndFind(view, 1),
                        all -> true,
                        all -> List.of(1))
                .update("weakAdd(2), weakRemove(2)", (set, view) -> addAndRemove(view, 2), all -> all)
                .withMerges()
                .audit("snapshot()", set -> sorted(set.snapshot()), all -> all)
                .check();
    }

    /** Consumers enqueue again what they get, so the elements must stay the same whoever gets which. */
    @Test
    void queueHandsOutEachElementOnceThoughDrainsFail() {
        new Specification<>(() -> queueOf(List.of(1, 2, 3)), Vector.of(1, 2, 3))
                .update("weakEnqueue(4)", (queue, view) -> view.weakEnqueue(4), all -> all.append(4))
                .update("mergeAndDequeue(), enqueue again", (queue, view) -> recycleHead(view), all -> all)
                .update(
                        "strongDrainTo(full after 1), enqueue again",
                        (queue, view) -> recycleByFailingDrain(view),
                        all -> all)
                .withMerges()
                .audit("size()", HybridQueue::size, all -> (long) all.size())
                .audit(
                        "strongDrainTo(all)",
                        queue -> sorted(LinearizabilityTest.drain(queue, Integer.MAX_VALUE)),
                        Vector::toJavaList)
                .check();
    }

    @Test
    void closingCountsExactlyTheVotesThatReturnedTrue() {
        new Specification<>(() -> EVote.create(Poll.CANDIDATES), Poll.OPEN)
                .update("weakVote(yes)", (vote, view) -> view.weakVote("yes"), Poll::open, Poll::voteYes)
                .update("vote(no)", (vote, view) -> view.vote("no"), Poll::open, Poll::voteNo)
                .update("switchToStrong()", (vote, view) -> vote.switchToStrong(), poll -> poll)
                .update("closeVoting()", (vote, view) -> vote.closeVoting(), Poll::results, Poll::close)
                .audit("results()", EVote::results, Poll::results)
                .check();
    }

    private static boolean addAndFind(OrSet.View<Integer> view, int element) {
        view.weakAdd(element);
        return view.weakContains(element);
    }

    private static void addAndRemove(OrSet.View<Integer> view, int element) {
        view.weakAdd(element);
        view.weakRemove(element);
    }

    private static HybridQueue<Integer> queueOf(List<Integer> elements) {
        HybridQueue<Integer> queue = HybridQueue.create();
        elements.forEach(queue::strongEnqueue);
        return queue;
    }

    private static void recycleHead(HybridQueue.View<Integer> view) {
        Integer head = view.mergeAndDequeue();
        if (head != null) {
            view.weakEnqueue(head);
        }
    }

    private static void recycleByFailingDrain(HybridQueue.View<Integer> view) {
        Queue<Integer> target = new ArrayBlockingQueue<>(1);
        try {
            view.strongDrainTo(target, Integer.MAX_VALUE);
        } catch (IllegalStateException full) {
            // What the target refused is back in the queue, as the audit shows.
        }
        target.forEach(view::weakEnqueue);
    }

    private static List<Integer> sorted(Collection<Integer> elements) {
        List<Integer> sorted = new ArrayList<>(elements);
        sorted.sort(null);
        return sorted;
    }
}
