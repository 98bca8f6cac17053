package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.LOW;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A task in a convoy shows as a turn of its own, while a key with a queue runs two tasks in each turn. */
class BypassTest extends TwoLanes {
    /** Two classes may share an estimate by chance. */
    private static final Runnable BRIEF = Stream.<Runnable>of(() -> {}, () -> {}, () -> {}, () -> {})
            .filter(body -> Costs.kindOf(body) != Costs.kindOf(BODY))
            .findFirst()
            .orElseThrow();

    @BeforeEach
    void timeTheBriefTask() {
        costs.sampleTask(Costs.kindOf(BRIEF), 0);
    }

    @Test
    void tasksRunOnceEachInOrderOfSubmissionAndAreForgotten() {
        List<Integer> keys = IntStream.range(0, 1000).mapToObj(task -> task % 7).toList();
        pushBrief(keys.toArray());

        assertThat(turns(home)).isEqualTo(keys);
        home.close(null);
        assertThat(home.isFinished()).isTrue();
    }

    @Test
    void laneIsCaughtUpWhateverWaitsInTheInboxUnlessItIsUrgent() {
        assertThat(home.isCaughtUp()).isTrue();
        pushBrief(1);
        assertThat(home.isCaughtUp()).isTrue();

        pushUrgent("urgent");

        assertThat(home.isCaughtUp()).isFalse();
    }

    @Test
    void laneIsNotCaughtUpWhileAConvoyHasTasksLeft() {
        startConvoy(1, 1, 2);

        assertThat(home.isCaughtUp()).isFalse();
    }

    @Test
    void keyWithASlowTaskGetsAQueueForAllItsTasks() {
        pushBrief(1, 2);
        push(home, 1, TaskOptions.DEFAULT);
        pushBrief(2, 1, 2);

        assertThat(turns(home)).containsExactly(2, 2, 2, 1, 1);
    }

    @Test
    void tasksLeaveTheChainWhenTheirKeyGetsAQueue() {
        Convoy convoy = startConvoy(1, 0, 1, 2, 1, 2);
        push(home, 1, TaskOptions.DEFAULT);
        assertThat(steal(0)).isNull();

        assertThat(steal(A_MOMENT)).isEqualTo(1);

        assertThat(thiefBatch.key.size()).isEqualTo(3);
        assertThat(convoy.tryStartNext()).isNull();
        assertThat(turns(home)).containsExactly(2, 2);
    }

    @Test
    void longChainIsSortedRatherThanSearchedForOneTask() {
        int tasks = 2 * Bypass.MOST_SEARCHED_PER_TASK;
        startConvoy(0, IntStream.range(0, tasks).mapToObj(task -> task % 2).toArray());

        pushUrgent("urgent");

        assertThat(turns(home)).hasSize(1 + tasks / 2).startsWith("urgent");
    }

    @Test
    void briefTaskWaitsForItsKeyThatRunsElsewhere() {
        submit(home, 1, TaskOptions.DEFAULT);
        assertThat(steal(0)).isEqualTo(1);

        pushBrief(1, 2);

        assertThat(turns(home)).containsExactly(2);
        assertThat(home.endBatch(thiefBatch.key)).isTrue();
    }

    @Test
    void keyWithMoreThanABatchInARowGetsAQueue() {
        pushBrief(1, 1, 1, 1, 2, 2);

        assertThat(turns(home)).containsExactly(2, 2, 1, 1);
    }

    @Test
    void rowCountsAcrossLooksIntoTheInbox() {
        startConvoy(3, 0, 1, 1);

        pushBrief(1, 2);

        assertThat(turns(home)).containsExactly(2, 1);
    }

    @Test
    void floodGetsQueues() {
        int tasks = Bypass.MOST_TASKS + 4;
        pushBrief(IntStream.range(0, tasks).mapToObj(task -> task % 2).toArray());
        pushBrief("late");

        assertThat(turns(home).subList(0, 3)).containsExactly(0, 1, "late");
    }

    @Test
    void convoysAlternateWithOtherKeysAndOutrankLowOnes() {
        push(home, "low", LOW);
        push(home, "normal", TaskOptions.DEFAULT);
        pushBrief(IntStream.range(0, 3 * Convoy.MOST_TASKS).boxed().toArray());

        List<Object> turns = turns(home);

        assertThat(turns.indexOf("normal")).isEqualTo(Convoy.MOST_TASKS);
        assertThat(turns).endsWith("low");
    }

    @Test
    void ownerLooksIntoTheInboxThoughAnUrgentKeyHoldsUpTheChain() {
        IntStream.range(0, 1000).forEach(task -> push(home, "urgent", HIGH));
        pushBrief(1);
        assertThat(home.next(batch)).isTrue();
        push(home, "heavy", TaskOptions.DEFAULT);

        for (int batches = 0; batches < 300; batches++) {
            assertThat(home.next(batch)).isTrue();
        }

        assertThat(steal(0)).isEqualTo("heavy");
    }

    @Test
    void keyThatWaitedForAHaltedConvoyGoesBeforeTheNext() {
        push(home, "normal", TaskOptions.DEFAULT);
        startConvoy(1, 1, 2, 1);

        push(home, 1, TaskOptions.DEFAULT);
        assertThat(home.waitingTasks()).isEqualTo(4);

        assertThat(turns(home)).startsWith(1, "normal", 2);
    }

    @Test
    void lowKeyGivesUpItsTurnForABriefTask() {
        push(home, "low", LOW);
        assertThat(home.next(batch)).isTrue();

        push(home, "low", LOW);
        pushBrief(1);

        assertThat(turns(home)).containsExactly(1, "low");
    }

    @Test
    void tasksThatDidNotStartKeepTheirOrderBehindAnUrgentOne() {
        startConvoy(2, 0, 1, 2, 3, 4);

        pushUrgent("urgent");

        assertThat(turns(home)).containsExactly("urgent", 2, 3, 4);
    }

    @Test
    void tasksThatTurnOutSlowGetQueues() {
        startConvoy(1, 0, 1, 2, 1, 2);
        while (costs.isBrief(Costs.kindOf(BRIEF))) {
            costs.sampleTask(Costs.kindOf(BRIEF), A_MOMENT);
        }

        assertThat(turns(home)).containsExactly(1, 2);
    }

    @Test
    void stalledOwnerLosesEveryKeyButTheOneThatRuns() {
        Convoy convoy = startConvoy(3, 0, 1, 2, 3, 2, 4);
        pushBrief(0);
        assertThat(steal(0)).isNull();
        assertThat(steal(A_MOMENT)).isNull();

        List<Object> stolen = new ArrayList<>();
        for (Object key = steal(A_LONG_TIME); key != null; key = steal(A_LONG_TIME)) {
            stolen.add(key);
        }

        assertThat(stolen).containsExactly(3, 4, 0);
        assertThat(convoy.tryStartNext()).isNull();
        assertThat(turns(home)).containsExactly(2);
    }

    @Test
    void ownerThatGoesOnIsNotStalled() {
        Convoy convoy = startConvoy(1, 0, 1, 2);
        assertThat(steal(0)).isNull();

        assertThat(convoy.tryStartNext()).isNotNull();

        assertThat(steal(A_LONG_TIME)).isNull();
        assertThat(steal(2 * A_LONG_TIME)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"100, true", "2000, false"})
    void thirdStallIsTellingOnlyIfFewTasksRunInBetween(int tasksBetween, boolean rescued) {
        startConvoy(1, IntStream.range(0, 10_000).boxed().toArray());
        for (int stall = 0; stall < 2; stall++) {
            assertThat(steal(stall * A_MOMENT)).isNull();
            assertThat(steal((stall + 1) * A_MOMENT)).isNull();
            startTasks(tasksBetween);
        }

        assertThat(steal(2 * A_MOMENT)).isNull();

        assertThat(steal(3 * A_MOMENT) != null).isEqualTo(rescued);
    }

    @Test
    void chainThatTakesTooLongGetsQueuesAndTheNextStartsAfresh() {
        startConvoy(1, 0, 1, 2, 1, 2);

        ownersTime += Bypass.MOST_NANOS;

        assertThat(turns(home)).containsExactly(1, 2);
        pushBrief(1, 2, 1, 2);
        assertThat(turns(home)).containsExactly(1, 2, 1, 2);
    }

    @Test
    void convoyGoesOnWhileAHeavyKeyIsStolenAndTasksAreCounted() {
        push(home, "heavy", TaskOptions.DEFAULT);
        Convoy convoy = startConvoy(1, 0, 1, 2);

        assertThat(home.waitingTasks()).isEqualTo(3);
        assertThat(steal(0)).isEqualTo("heavy");

        assertThat(convoy.tryStartNext()).isNotNull();
    }

    @Test
    void shutdownHandsBackJustTheTasksThatDidNotStart() {
        Convoy convoy = startConvoy(2, 0, 1, 2, 1, 3);
        List<Runnable> unstarted = new ArrayList<>();

        home.close(unstarted);

        assertThat(unstarted).hasSize(3);
        assertThat(convoy.tryStartNext()).isNull();
    }

    @Test
    void letsGoOfABodyAsItStarts() {
        Convoy convoy = startConvoy(1, 0, 1);

        assertThat(convoy.lastStarted.peek()).isNull();
    }

    @Test
    void sharedLaneFormsNoConvoy() {
        Lane shared = new Lane(Lane.NO_OWNER, costs, 2, () -> 0);
        assertThat(shared.inbox.offer(new Task(1, 1, TaskOptions.DEFAULT, BRIEF)))
                .isTrue();

        assertThat(shared.next(batch)).isTrue();

        assertThat(batch.convoy).isNull();
    }

    private void pushBrief(Object... keys) {
        for (Object key : keys) {
            assertThat(home.inbox.offer(new Task(key, key.hashCode(), TaskOptions.DEFAULT, BRIEF)))
                    .isTrue();
        }
    }

    private void pushUrgent(Object key) {
        push(home, key, HIGH);
        home.lookout.askForAttention();
    }

    private Convoy startConvoy(int tasksToStart, Object... keys) {
        pushBrief(keys);
        assertThat(home.next(batch)).isTrue();
        startTasks(tasksToStart);
        return batch.convoy;
    }

    private void startTasks(int tasks) {
        for (int task = 0; task < tasks; task++) {
            if (batch.convoy.next() == null) {
                assertThat(home.next(batch)).isTrue();
            }
            assertThat(batch.convoy.tryStartNext()).isSameAs(BRIEF);
        }
    }
}
