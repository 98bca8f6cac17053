package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/**
 * Drives two lanes from one thread, in batches of two and with a clock of its own. Unless a test times them, tasks
 * weigh what is assumed.
 */
abstract class TwoLanes {
    /** Two such tasks are worth moving, and one is not. */
    static final TaskOptions LIGHT = TaskOptions.DEFAULT.withPenalty(8);

    static final long A_MOMENT = MILLISECONDS.toNanos(1);
    static final long A_LONG_TIME = MILLISECONDS.toNanos(10);
    static final Runnable BODY = () -> {};

    long ownersTime;

    final Costs costs = new Costs();
    final Lane home = new Lane(0, costs, 2, () -> ownersTime);
    final Lane away = new Lane(1, costs, 2, () -> ownersTime);
    final Batch batch = new Batch();
    final Batch thiefBatch = new Batch();

    /** Submits tasks, and has them sorted. */
    static void submit(Lane lane, Object key, TaskOptions... tasks) {
        push(lane, key, tasks);
        assertThat(lane.waitingTasks()).isPositive();
    }

    static void push(Lane lane, Object key, TaskOptions... tasks) {
        for (TaskOptions options : tasks) {
            assertThat(lane.inbox.offer(new Task(key, key.hashCode(), options, BODY)))
                    .isTrue();
        }
    }

    /** Returns the key of each batch, and of each task in a convoy, until none is left. */
    final List<Object> turns(Lane lane) {
        List<Object> keys = new ArrayList<>();
        while (lane.next(batch)) {
            if (batch.convoy == null) {
                keys.add(batch.key.key);
                continue;
            }
            while (batch.convoy.tryStartNext() != null) {
                keys.add(batch.convoy.lastStarted.key);
            }
        }
        return keys;
    }

    static List<KeyQueue> haul(Lane victim, long now) {
        Haul haul = new Haul();
        assertThat(victim.steal(haul, now)).isEqualTo(!haul.keys.isEmpty());
        return haul.keys;
    }

    /** Starts the thief's batch with the only key of a haul, and returns that key, or null if there was none. */
    final Object steal(long now) {
        List<KeyQueue> keys = haul(home, now);
        if (keys.isEmpty()) {
            return null;
        }
        assertThat(keys).hasSize(1);
        thiefBatch.startTurn(keys.get(0));
        return thiefBatch.key.key;
    }
}
