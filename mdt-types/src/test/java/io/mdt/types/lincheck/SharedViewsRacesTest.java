package io.mdt.types.lincheck;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.vote.EVote;
import io.vavr.collection.HashMap;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Threads borrow views, add more of them and merge them, while others read exactly. */
@Tag(ModelChecker.TAG)
class SharedViewsRacesTest {
    private static final MergePolicy SHARED = MergePolicy.every(2).withSharedViews();

    @Test
    void aCountersExactReadsAreConsistent() {
        checkGauge(PNCounter::sum);
    }

    /** One player's updates go to a private view, a shared one and the global one, in an order that a read must keep. */
    static void checkGauge(Function<PNCounter, Long> read) {
        String own = "view.weakIncrement()";
        String shared = "weakAdd(10)";
        String strong = "strongAdd(100)";
        String reset = "sumThenReset()";
        new Specification<>(() -> PNCounter.create(MergePolicy.manual().withSharedViews()), 0L)
                .update(own, (counter, view) -> view.weakIncrement(), sum -> sum + 1)
                .update(shared, (counter, view) -> counter.weakAdd(10), sum -> sum + 10)
                .update(
                        strong,
                        (counter, view) -> {
                            counter.strongAdd(100);
                        },
                        sum -> sum + 100)
                .update(reset, (counter, view) -> counter.sumThenReset(), sum -> sum, sum -> 0L)
                .read("read", read, sum -> sum)
                .race(List.of(shared), List.of(own, strong), List.of("read"))
                .race(List.of(shared), List.of(own, shared), List.of("read"))
                .race(List.of(shared), List.of(shared, strong), List.of(reset))
                .race(List.of(), List.of(shared, shared), List.of(shared))
                .checkPickedRaces();
    }

    @Test
    @Tag("thorough")
    void aMapIsOneTable() {
        new Specification<>(() -> CounterMap.<String>create(SHARED), HashMap.<String, Long>empty())
                .update("weakAdd(a)", (map, view) -> map.weakAdd("a", 1), counts -> counts.put("a", 1L, Long::sum))
                .update("weakAdd(b)", (map, view) -> map.weakAdd("b", 10), counts -> counts.put("b", 10L, Long::sum))
                .update(
                        "remove(a)",
                        (map, view) -> map.remove("a"),
                        counts -> counts.getOrElse("a", 0L),
                        counts -> counts.remove("a"))
                .read("snapshot()", CounterMap::snapshot, HashMap::toJavaMap)
                .check();
    }

    @Test
    @Tag("thorough")
    void aBoundedCounterRefusesOnlyWhatDoesNotFit() {
        LinearizabilityTest.checkBoundedCounter(SHARED);
    }

    @Test
    @Tag("thorough")
    void aVoteIsInTheResultIfItWasAccepted() {
        new Specification<>(() -> EVote.create(Poll.CANDIDATES, SHARED), Poll.OPEN)
                .update("vote(yes)", (vote, view) -> vote.vote("yes"), Poll::open, Poll::voteYes)
                .update("weakVote(no)", (vote, view) -> vote.weakVote("no"), Poll::open, Poll::voteNo)
                .update("closeVoting()", (vote, view) -> vote.closeVoting(), Poll::results, Poll::close)
                .audit("results()", EVote::results, Poll::results)
                .check();
    }
}
