package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.LOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Interleaves the steps of submitters, a lane's owner and a thief at random. A seed always gives the same run. */
class BypassModelTest {
    private static final Callable<Integer> SLOW = () -> 0;
    /** Two classes may share an estimate by chance. */
    private static final Callable<Integer> BRIEF = Stream.<Callable<Integer>>of(() -> 1, () -> 2, () -> 3, () -> 4)
            .filter(work -> Costs.kindOf(work) != Costs.kindOf(SLOW))
            .findFirst()
            .orElseThrow();

    @Test
    void tasksOfAKeyRunOnceEachInOrderAndNeverOverlap() {
        for (int seed = 0; seed < 400; seed++) {
            assertThatCode(new Model(seed)::run).as("seed %d", seed).doesNotThrowAnyException();
        }
    }

    private static final class Model extends TwoLanes {
        /** Each task's key, oldest first. A task without one stands for itself. */
        private final Map<Runnable, Object> unstarted = new LinkedHashMap<>();

        private final Set<Object> runningKeys = new HashSet<>();
        private final Actor owner = new Actor(home);
        private final Actor thief = new Actor(away);
        private final Random random;
        private int submitted;
        private long now;

        Model(int seed) {
            random = new Random(seed);
        }

        void run() {
            int keys = 2 + random.nextInt(20);
            int rarity = 4 << random.nextInt(6);
            estimateBriefTasksAt(0);
            for (int step = 50 + random.nextInt(300); step > 0; step--) {
                switch (random.nextInt(12)) {
                    case 0, 1, 2 -> offer(keys, rarity);
                    case 3, 4, 5, 6 -> owner.step();
                    case 7, 8 -> thief.step();
                    case 9 -> now += random.nextInt(4) == 0 ? A_LONG_TIME : A_MOMENT;
                    case 10 -> estimateBriefTasksAt(random.nextInt(rarity) == 0 ? A_MOMENT : 0);
                    default -> checkWaitingTasks();
                }
            }
            switch (random.nextInt(4)) {
                case 0 -> home.close(null);
                case 1 -> {
                    List<Runnable> handedBack = new ArrayList<>();
                    home.close(handedBack);
                    handedBack.forEach(this::take);
                    assertThat(unstarted).as("not handed back").isEmpty();
                }
                case 2 -> {
                    settle(thief);
                    assertThat(Set.copyOf(unstarted.values())).as("held up").hasSizeLessThan(2);
                }
                default -> settle(owner, thief);
            }
            settle(owner, thief);
            assertThat(unstarted).as("never run").isEmpty();
            checkWaitingTasks();
            home.close(null);
            assertThat(home.isFinished()).as("finished").isTrue();
        }

        /** Pairs of keys share a hash code. Zero stands for no key. */
        private void offer(int keys, int rarity) {
            int key = random.nextInt(keys);
            TaskOptions options = random.nextInt(rarity) > 0 ? TaskOptions.DEFAULT : random.nextBoolean() ? HIGH : LOW;
            Runnable body = new Call<>(random.nextInt(rarity) > 0 ? BRIEF : SLOW);
            home.inbox.offer(new Task(key == 0 ? null : key, key / 2, options, body));
            unstarted.put(body, key == 0 ? body : key);
            submitted++;
            if (options.priority == TaskOptions.Priority.HIGH) {
                home.lookout.askForAttention();
            }
        }

        private void estimateBriefTasksAt(long nanos) {
            while (costs.isBrief(Costs.kindOf(BRIEF)) != (nanos == 0)) {
                costs.sampleTask(Costs.kindOf(BRIEF), nanos);
            }
        }

        private void checkWaitingTasks() {
            long waiting = home.waitingTasks() + away.waitingTasks() + owner.leftInBatch + thief.leftInBatch;
            assertThat(waiting).as("waiting").isEqualTo(unstarted.size());
        }

        /** Gives these workers, and no other, more steps than all the tasks can need. */
        private void settle(Actor... actors) {
            for (int step = 50 + 10 * submitted; step > 0; step--) {
                now += A_LONG_TIME;
                actors[step % actors.length].step();
            }
        }

        /** Checks that a task is the oldest of its key and was not taken before, and returns the key. */
        private Object take(Runnable body) {
            Object key = unstarted.get(body);
            assertThat(key).as("key of a task that is taken once").isNotNull();
            Stream<Runnable> ofKey = unstarted.keySet().stream().filter(task -> key.equals(unstarted.get(task)));
            assertThat(ofKey.findFirst()).as("oldest of key %s", key).containsSame(body);
            return unstarted.remove(body);
        }

        /** Does what {@link Worker} and {@link TaskRunner} do, a step at a time. */
        private final class Actor {
            private final Lane lane;
            private final Batch own = new Batch();
            private final AbandonedKeys abandoned = new AbandonedKeys();
            private Object runningKey;
            private Task nextInBatch;
            private int leftInBatch;

            Actor(Lane lane) {
                this.lane = lane;
            }

            void step() {
                if (runningKey != null) {
                    runningKeys.remove(runningKey);
                    runningKey = null;
                } else if (leftInBatch > 0) {
                    leftInBatch = tryStart(nextInBatch.claim()) ? leftInBatch - 1 : 0;
                    nextInBatch = nextInBatch.next;
                } else if (own.key != null && own.key.home != lane) {
                    if (!abandoned.tryAdd(own.key) && home.endBatch(own.key)) {
                        lane.adopt(List.of(own.key));
                    }
                    own.key = null;
                } else if (own.convoy == null
                        || lane.lookout.needsAttention()
                        || !tryStart(own.convoy.tryStartNext())) {
                    if ((lane.next(own) || trySteal()) && own.key != null) {
                        nextInBatch = own.key.first();
                        leftInBatch = own.size;
                    }
                }
            }

            private boolean tryStart(Runnable body) {
                if (body != null) {
                    runningKey = take(body);
                    assertThat(runningKeys.add(runningKey)).as("runs alone").isTrue();
                }
                return body != null;
            }

            private boolean trySteal() {
                abandoned.forget();
                List<KeyQueue> keys = haul(lane == home ? away : home, now);
                if (!keys.isEmpty()) {
                    own.startTurn(keys.get(0));
                    lane.startStolenTurn(keys.subList(1, keys.size()));
                }
                return !keys.isEmpty();
            }
        }
    }
}
