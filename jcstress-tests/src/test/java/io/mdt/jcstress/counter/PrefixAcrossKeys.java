package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.counter.CounterMap;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is the counts of both keys in the snapshot. The view knows them, so no update takes a lock. */
@JCStressTest
@State
@Description("A thread increments two keys of a counter map in turn while another takes a snapshot.")
@Outcome(
        id = {"0, 0", "1, 0", "1, 1", "2, 1", "2, 2"},
        expect = ACCEPTABLE,
        desc = "The foreign merge took a prefix of the updates.")
@Outcome(expect = FORBIDDEN, desc = "The foreign merge took an update without an earlier one.")
public class PrefixAcrossKeys {
    private final CounterMap<String> map = CounterMap.create();
    private final CounterMap.View<String> view = map.newView();

    public PrefixAcrossKeys() {
        view.weakAdd("a", 0);
        view.weakAdd("b", 0);
    }

    @Actor
    public void owner() {
        view.weakIncrement("a");
        view.weakIncrement("b");
        view.weakIncrement("a");
        view.weakIncrement("b");
    }

    @Actor
    public void reader(JJ_Result result) {
        Map<String, Long> counts = map.snapshot();
        result.r1 = counts.getOrDefault("a", 0L);
        result.r2 = counts.getOrDefault("b", 0L);
    }
}
