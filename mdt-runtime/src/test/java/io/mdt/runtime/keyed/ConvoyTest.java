package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConvoyTest extends TwoLanes {
    private static final int KEYS = 6;

    @Test
    void keysRunOnceEachInOrderAndAreForgotten() {
        List<Integer> keys = IntStream.range(0, 1000).boxed().toList();
        keys.forEach(key -> push(home, key, LIGHT));

        assertThat(turns(home)).isEqualTo(keys);
        home.close(null);
        assertThat(home.isFinished()).isTrue();
    }

    @Test
    void endsBeforeAKeyThatIsHeavyOrHasMoreTasks() {
        TaskOptions weightless = TaskOptions.DEFAULT.withPenalty(1000);
        pushLightKeys();
        push(home, "heavy", TaskOptions.DEFAULT);
        List.of("a", "b", "c", "d").forEach(key -> push(home, key, LIGHT));
        push(home, "twice", weightless, weightless);
        push(home, "e", LIGHT);

        assertThat(turns(home)).containsExactly(0, 1, 2, 3, 4, 5, "heavy", "a", "b", "c", "d", "twice", "e");
    }

    @Test
    void keysThatDidNotStartKeepTheirPlacesBehindAnUrgentOne() {
        startConvoy(2);

        push(home, "urgent", HIGH);
        home.askForAttention();

        assertThat(turns(home)).containsExactly("urgent", 2, 3, 4, 5);
    }

    @Test
    void keyThatFeedsItselfKeepsItsTurn() {
        startConvoy(2);

        push(home, 1, LIGHT);
        home.askForAttention();

        assertThat(turns(home)).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void stalledOwnerLosesEveryKeyButTheOneThatRuns() {
        Convoy convoy = startConvoy(3);
        push(home, 0, LIGHT);
        push(home, 2, LIGHT.withPriority(Priority.HIGH));
        assertThat(steal(0)).isNull();

        List<Object> stolen = new ArrayList<>();
        for (Object key = steal(A_LONG_TIME); key != null; key = steal(A_LONG_TIME)) {
            stolen.add(key);
        }

        assertThat(stolen).containsExactly(3, 4, 5, 0);
        assertThat(convoy.tryStartNext()).isNull();
        assertThat(turns(home)).containsExactly(2);
    }

    @Test
    void ownerThatGoesOnIsNotStalled() {
        Convoy convoy = startConvoy(1);
        assertThat(steal(0)).isNull();

        assertThat(convoy.tryStartNext()).isNotNull();

        assertThat(steal(A_LONG_TIME)).isNull();
        assertThat(steal(2 * A_LONG_TIME)).isEqualTo(2);
    }

    @Test
    void stealOfAHeavyKeyLetsItGoOn() {
        pushLightKeys();
        push(home, "heavy", TaskOptions.DEFAULT);
        assertThat(home.next(batch)).isTrue();

        assertThat(steal(0)).isEqualTo("heavy");

        assertThat(batch.convoy.tryStartNext()).isNotNull();
    }

    @Test
    void haltBeforeTheFirstStartLosesNoKey() {
        startConvoy(0);

        assertThat(home.waitingTasks()).isEqualTo(KEYS);

        assertThat(turns(home)).containsExactly(0, 1, 2, 3, 4, 5);
    }

    @Test
    void shutdownHandsBackJustTheTasksThatDidNotStart() {
        Convoy convoy = startConvoy(2);
        List<Runnable> unstarted = new ArrayList<>();

        home.close(unstarted);

        assertThat(unstarted).hasSize(KEYS - 2);
        assertThat(convoy.tryStartNext()).isNull();
    }

    @Test
    void letsGoOfABodyAsItStarts() {
        Convoy convoy = startConvoy(1);

        assertThat(convoy.front.first().peek()).isNull();
    }

    @Test
    void sharedLaneFormsNone() {
        Lane shared = new Lane(Lane.NO_OWNER, costs, 2);
        IntStream.range(0, KEYS).forEach(key -> push(shared, key, LIGHT));

        assertThat(shared.next(batch)).isTrue();

        assertThat(batch.convoy).isNull();
    }

    private void pushLightKeys() {
        IntStream.range(0, KEYS).forEach(key -> push(home, key, LIGHT));
    }

    private Convoy startConvoy(int tasksToStart) {
        pushLightKeys();
        assertThat(home.next(batch)).isTrue();
        for (int task = 0; task < tasksToStart; task++) {
            assertThat(batch.convoy.tryStartNext()).isSameAs(BODY);
        }
        return batch.convoy;
    }
}
