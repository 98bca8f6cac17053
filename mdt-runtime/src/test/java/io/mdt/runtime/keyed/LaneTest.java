package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.LOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneTest extends TwoLanes {
    @Test
    void keysRunInOrderOfArrivalWhateverTheyWeigh() {
        submit(home, "a", LIGHT);
        submit(home, "b", TaskOptions.DEFAULT);
        submit(home, "c", LIGHT);

        assertThat(turns(home)).containsExactly("a", "b", "c");
    }

    @Test
    void keyHasThePriorityOfItsMostUrgentTaskWhileThatWaits() {
        submit(home, "normal", TaskOptions.DEFAULT);
        submit(home, "mixed", LOW, HIGH, LOW);

        assertThat(turns(home)).containsExactly("mixed", "normal", "mixed");
    }

    @Test
    void stolenKeyGetsThePriorityOfATaskThatArrivesAtHome() {
        submit(home, "guest", LOW, LOW, LOW);
        assertThat(steal(0)).isEqualTo("guest");
        KeyQueue guest = thiefBatch.key;
        assertThat(home.endBatch(guest)).isTrue();
        away.adopt(List.of(guest));
        submit(away, "resident", TaskOptions.DEFAULT);

        submit(home, "guest", HIGH);
        assertThat(home.next(batch)).isFalse();

        assertThat(away.next(thiefBatch)).isTrue();
        assertThat(thiefBatch.key).isSameAs(guest);
    }

    @Test
    void sentKeyKeepsItsPriority() {
        submit(away, "resident", TaskOptions.DEFAULT);
        submit(home, "guest", HIGH);
        assertThat(away.waitingTasks() + home.waitingTasks()).isEqualTo(2);

        away.adopt(List.of(home.spare()));

        assertThat(away.next(thiefBatch)).isTrue();
        assertThat(thiefBatch.key.key).isEqualTo("guest");
    }

    @Test
    void thiefPassesOverAKeyWithAPenalty() {
        submit(home, "light", LIGHT);
        submit(home, "heavy", TaskOptions.DEFAULT);

        assertThat(steal(0)).isEqualTo("heavy");
        assertThat(steal(0)).isNull();
        assertThat(home.spare()).isNull();
    }

    @Test
    void keyBecomesWorthMovingAsItsTasksAddUp() {
        submit(home, "key", LIGHT);
        assertThat(steal(0)).isNull();

        submit(home, "key", LIGHT);

        assertThat(steal(0)).isEqualTo("key");
    }

    @Test
    void keyIsNotWorthMovingIfNoBatchOfItIs() {
        IntStream.range(0, 100).forEach(task -> submit(home, "key", TaskOptions.DEFAULT.withPenalty(20)));

        assertThat(steal(0)).isNull();
    }

    @Test
    void ownerThatStallsInAHeavyTaskLosesLightKeysAfterAMoment() {
        submit(home, "running", TaskOptions.DEFAULT);
        submit(home, "light", LIGHT);
        assertThat(home.next(batch)).isTrue();
        assertThat(steal(0)).isNull();

        assertThat(steal(A_MOMENT)).isEqualTo("light");
    }

    @Test
    void ownerThatStallsInALightTaskKeepsLightKeysForLongerUnlessTheyAreUrgent() {
        submit(home, "running", LIGHT);
        submit(home, "light", LIGHT);
        assertThat(home.next(batch)).isTrue();
        push(home, "urgent", LIGHT.withPriority(Priority.HIGH));
        assertThat(steal(0)).isNull();

        assertThat(steal(A_MOMENT)).isEqualTo("urgent");
        assertThat(steal(A_MOMENT)).isNull();
        assertThat(steal(A_LONG_TIME)).isEqualTo("light");
    }

    @Test
    void ownerThatIsSlowToWakeKeepsLightKeysUnlessItRunsAStolenOne() {
        assertThat(home.next(batch)).isFalse();
        submit(home, "light", LIGHT);
        assertThat(steal(0)).isNull();
        assertThat(steal(A_MOMENT)).isNull();

        home.startStolenTurn(List.of());

        assertThat(steal(A_MOMENT)).isEqualTo("light");
    }

    @Test
    void stallsInHeavyTasksSayNothingOfLightOnes() {
        StallWatch watch = new StallWatch();
        long now = 0;

        for (boolean light : List.of(false, false, true)) {
            watch.ownerMoved(0);
            watch.turnStarted(light);
            watch.observe(now, true, 0);
            now += A_MOMENT;
            watch.observe(now, true, 0);

            assertThat(watch.needsRescue(now, false)).isEqualTo(!light);
        }
    }

    @Test
    void ownerThatKeepsStallingInLightTasksLosesLightKeysAfterAMoment() {
        List.of("a", "b", "c").forEach(key -> submit(home, key, LIGHT));
        List<Object> stolen = new ArrayList<>();

        for (int stall = 0; stall < 3; stall++) {
            assertThat(home.next(batch)).isTrue();
            push(home, stall, LIGHT);
            assertThat(steal(stall * A_MOMENT)).isNull();
            stolen.add(steal((stall + 1) * A_MOMENT));
        }

        assertThat(stolen).containsExactly(null, null, 0);
    }

    @Test
    void turnThatGoesOnWithAHeavyTaskIsNoLongerLight() {
        submit(home, "running", LIGHT);
        submit(home, "light", LIGHT);
        assertThat(home.next(batch)).isTrue();
        submit(home, "running", TaskOptions.DEFAULT);
        assertThat(home.next(batch)).isTrue();
        assertThat(steal(0)).isNull();

        assertThat(steal(A_MOMENT)).isEqualTo("light");
    }

    @Test
    void runningKeyIsNeverStolen() {
        submit(home, "key", TaskOptions.DEFAULT);
        assertThat(home.next(batch)).isTrue();
        submit(home, "key", HIGH);

        assertThat(steal(0)).isNull();
        assertThat(steal(A_LONG_TIME)).isNull();
    }

    @Test
    void lightKeyIsStolenOnlyFromAnOwnerThatStartsNoBatch() {
        submit(home, "a", LIGHT);
        submit(home, "b", LIGHT);
        assertThat(steal(0)).isNull();
        assertThat(home.next(batch)).isTrue();

        assertThat(steal(A_LONG_TIME)).isNull();
        assertThat(steal(2 * A_LONG_TIME)).isEqualTo("b");
    }

    @Test
    void stalledOwnerLosesItsUrgentKeysFirstAndThenItsHeavyOnes() {
        submit(home, "light", LIGHT);
        submit(home, "urgent", LIGHT.withPriority(Priority.HIGH));
        assertThat(steal(0)).isNull();
        submit(home, "heavy", TaskOptions.DEFAULT);

        assertThat(steal(A_LONG_TIME)).isEqualTo("urgent");
        assertThat(steal(A_LONG_TIME)).isEqualTo("heavy");
        assertThat(steal(A_LONG_TIME)).isEqualTo("light");
    }

    @Test
    void keysAreFoundAgainAfterTheTableGrowsAndAfterItShrinks() {
        submit(home, "held", TaskOptions.DEFAULT);
        assertThat(steal(0)).isEqualTo("held");
        List<Integer> keys =
                IntStream.range(0, 5_000).map(key -> key << 4).boxed().toList();
        keys.forEach(key -> submit(home, key, TaskOptions.DEFAULT));
        keys.forEach(key -> submit(home, key, TaskOptions.DEFAULT));

        assertThat(turns(home)).isEqualTo(keys);

        home.shrink();
        submit(home, "held", TaskOptions.DEFAULT);
        assertThat(turns(home)).isEmpty();
    }

    @Test
    void closedLaneIsFinishedOnlyWhenItsStolenKeysAre() {
        submit(home, "key", TaskOptions.DEFAULT);
        assertThat(steal(0)).isEqualTo("key");
        home.close(null);

        assertThat(home.inbox.offer(new Task("late", 0, LIGHT, () -> {}))).isFalse();
        assertThat(home.isFinished()).isFalse();
        assertThat(home.endBatch(thiefBatch.key)).isFalse();
        assertThat(home.isFinished()).isTrue();
    }

    @Test
    void thiefSortsTheInboxOnlyOfAnOwnerThatStartsNoBatch() {
        push(home, "heavy", TaskOptions.DEFAULT);

        assertThat(steal(0)).isNull();
        assertThat(steal(A_LONG_TIME)).isEqualTo("heavy");
    }

    @Test
    void newKeyGetsInAmongEndlessKeysWithinTwoRounds() {
        IntStream.range(0, 20).forEach(task -> submit(home, task % 2, TaskOptions.DEFAULT));
        assertThat(home.next(batch)).isTrue();

        push(home, "new", TaskOptions.DEFAULT);

        assertThat(turns(home).subList(0, 5)).contains("new");
    }

    @Test
    void ownerLooksAtOnceWhenAskedTo() {
        List.of("a", "b", "c").forEach(key -> push(home, key, TaskOptions.DEFAULT));
        assertThat(home.next(batch)).isTrue();

        push(home, "urgent", HIGH);
        home.lookout.askForAttention();

        assertThat(turns(home)).containsExactly("urgent", "b", "c");
    }

    @Test
    void keyThatFeedsItselfKeepsItsTurnForOneBatchOfTasks() {
        push(home, "chain", TaskOptions.DEFAULT);
        push(home, "other", TaskOptions.DEFAULT);
        List<Object> turns = new ArrayList<>();

        while (turns.size() < 3 && home.next(batch)) {
            turns.add(batch.key.key);
            push(home, "chain", TaskOptions.DEFAULT);
            home.lookout.noteOwnTask();
        }

        assertThat(turns).containsExactly("chain", "chain", "other");
    }
}
