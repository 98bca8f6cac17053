package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.counter.CounterMap;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The outcome is the key's count in each of two resets, then after the race. The first reset may take the view's keys away between an update's look-up and its guard. */
@Description("A thread adds to a key of a counter map twice while another takes a snapshot and resets twice.")
@Outcome(
        id = {"0, 0, 11", "0, 1, 10", "0, 11, 0", "1, 0, 10", "1, 10, 0", "11, 0, 0"},
        expect = ACCEPTABLE,
        desc = "Each update is in exactly one snapshot, in order.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost, counted twice or merged out of order.")
public class AddAgainstSnapshotThenReset {
    private static final String KEY = "key";

    private final CounterMap<String> map = CounterMap.create();
    private final CounterMap.View<String> view = map.newView();

    AddAgainstSnapshotThenReset(String... knownKeys) {
        for (String known : knownKeys) {
            view.weakAdd(known, 0);
        }
    }

    final void addTwice() {
        view.weakAdd(KEY, 1);
        view.weakAdd(KEY, 10);
    }

    final void addTwiceAround(String otherKey) {
        view.weakAdd(KEY, 1);
        view.weakAdd(otherKey, 0);
        view.weakAdd(KEY, 10);
    }

    final void resetTwice(JJJ_Result result) {
        result.r1 = map.snapshotThenReset().getOrDefault(KEY, 0L);
        result.r2 = map.snapshotThenReset().getOrDefault(KEY, 0L);
    }

    final void readRest(JJJ_Result result) {
        result.r3 = map.snapshot().getOrDefault(KEY, 0L);
    }

    @JCStressTest
    @State
    public static class KnownKey extends AddAgainstSnapshotThenReset {
        public KnownKey() {
            super(KEY);
        }

        @Actor
        public void updater() {
            addTwice();
        }

        @Actor
        public void resetter(JJJ_Result result) {
            resetTwice(result);
        }

        @Arbiter
        public void afterwards(JJJ_Result result) {
            readRest(result);
        }
    }

    @JCStressTest
    @State
    public static class NewKey extends AddAgainstSnapshotThenReset {
        public NewKey() {
            super("another key");
        }

        @Actor
        public void updater() {
            addTwice();
        }

        @Actor
        public void resetter(JJJ_Result result) {
            resetTwice(result);
        }

        @Arbiter
        public void afterwards(JJJ_Result result) {
            readRest(result);
        }
    }

    /** Eight keys fill the smallest table, so a ninth moves the counts between the two updates. */
    @JCStressTest
    @State
    public static class GrowingTable extends AddAgainstSnapshotThenReset {
        public GrowingTable() {
            super(KEY, "2", "3", "4", "5", "6", "7", "8");
        }

        @Actor
        public void updater() {
            addTwiceAround("9");
        }

        @Actor
        public void resetter(JJJ_Result result) {
            resetTwice(result);
        }

        @Arbiter
        public void afterwards(JJJ_Result result) {
            readRest(result);
        }
    }
}
