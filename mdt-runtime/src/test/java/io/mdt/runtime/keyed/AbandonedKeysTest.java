package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.TaskOptions.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AbandonedKeysTest extends TwoLanes {
    private final AbandonedKeys abandoned = new AbandonedKeys();

    @Test
    void laneIsFinishedOnlyWhenItsAbandonedKeysAreForgotten() {
        abandon(home, "key");
        home.close(null);
        assertThat(home.isFinished()).isFalse();

        abandoned.forget();

        assertThat(home.isFinished()).isTrue();
    }

    @Test
    void newTaskReclaimsItsKeyAndRunsOnceAtHome() {
        abandon(home, "key");

        submit(home, "key", DEFAULT);
        abandoned.forget();

        assertThat(home.waitingTasks()).isEqualTo(1);
        assertThat(turns(home)).containsExactly("key");
    }

    @Test
    void keyWithMoreTasksThanABatchCannotBeAbandoned() {
        submit(home, "key", DEFAULT, DEFAULT, DEFAULT);
        assertThat(steal(0)).isEqualTo("key");

        assertThat(abandoned.tryAdd(thiefBatch.key)).isFalse();
    }

    @Test
    void keyThatGetsATaskWhileAwayCannotBeAbandoned() {
        submit(home, "key", DEFAULT);
        assertThat(steal(0)).isEqualTo("key");

        submit(home, "key", DEFAULT);

        assertThat(abandoned.tryAdd(thiefBatch.key)).isFalse();
        assertThat(turns(home)).isEmpty();
        assertThat(home.endBatch(thiefBatch.key)).isTrue();
    }

    @Test
    void keyThatFeedsItselfStaysWithItsThief() {
        submit(home, "key", DEFAULT);
        assertThat(steal(0)).isEqualTo("key");

        push(home, "key", DEFAULT);

        assertThat(abandoned.tryAdd(thiefBatch.key)).isFalse();
        assertThat(home.endBatch(thiefBatch.key)).isTrue();
    }

    @Test
    void lateForgettingLeavesAKeyWithTheThiefThatHasItAgain() {
        abandon(home, "key");
        submit(home, "key", DEFAULT);
        assertThat(steal(0)).isEqualTo("key");

        abandoned.forget();

        submit(home, "key", DEFAULT);
        assertThat(turns(home)).isEmpty();
    }

    @Test
    void keysOfOneHomeAreForgottenBeforeOneOfAnotherIsKept() {
        abandon(home, "key");
        home.close(null);

        abandon(away, "other");

        assertThat(home.isFinished()).isTrue();
    }

    @Test
    void workerKeepsAtMostOneHaulOfKeys() {
        KeyQueue oldest = abandon(home, "oldest");
        for (int key = 0; key < Haul.MOST_KEYS; key++) {
            abandon(home, key);
        }

        submit(home, "oldest", DEFAULT);

        assertThat(home.next(batch)).isTrue();
        assertThat(batch.key).isNotSameAs(oldest);
    }

    private KeyQueue abandon(Lane lane, Object name) {
        submit(lane, name, DEFAULT);
        KeyQueue key = haul(lane, 0).get(0);
        assertThat(abandoned.tryAdd(key)).isTrue();
        return key;
    }
}
