package io.mdt.types.model;

import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OrSetModelTest {
    /** A view compacts its pending updates once it has more than this. */
    private static final int COMPACTION_THRESHOLD = 32_768;

    @Property(seed = Scenario.SEED, tries = 600)
    void followsTheModelAndTheTagSetWhenViewsFightOverFewKeys(
            @ForAll Random random, @ForAll @IntRange(min = 1, max = 4) int keys) {
        new SetScenario(random, keys, 8).withRival().run(100);
    }

    @Property(seed = Scenario.SEED, tries = 12)
    void followsTheModelAndTheTagSetAsLeavesSplitAndJoin(@ForAll Random random) {
        new BulkScenario(random, 300).withRival().run(50);
    }

    @Property(seed = Scenario.SEED, tries = 4)
    void followsTheModelAsATreeOfThreeLevelsGrowsAndEmpties(@ForAll Random random) {
        new BulkScenario(random, 8_000).run(30);
    }

    @Property(seed = Scenario.SEED, tries = 4)
    void followsTheModelWhenPendingUpdatesAreCompacted(@ForAll Random random) {
        new CompactionScenario(random).run(12);
    }

    /** Starts from a full set, updates whole ranges of keys, and ends with an empty set. */
    private static final class BulkScenario extends SetScenario {
        BulkScenario(Random random, int keys) {
            super(random, keys, keys);
        }

        @Override
        void start(Actor actor) {
            everyKey(this::weakAdd).accept(actor);
            checkExactReads();
        }

        @Override
        void defineOperations() {
            super.defineOperations();
            define(5, "weakAdd(range)", range(this::weakAdd));
            define(5, "weakRemove(range)", range(this::weakRemove));
            define(2, "strongAdd(range)", range(this::strongAdd));
            define(2, "strongRemove(range)", range(this::strongRemove));
            define(2, "weakAdd(scattered)", burst(keys, actor -> weakAdd(actor, nextKey())));
            define(2, "weakRemove(scattered)", burst(keys, actor -> weakRemove(actor, nextKey())));
            define(1, "weakRemove(all)", everyKey(this::weakRemove));
        }

        @Override
        void finish(Actor actor) {
            pull(actor);
            everyKey(random.nextBoolean() ? this::weakRemove : this::strongRemove)
                    .accept(actor);
            checkExactReads();
            super.finish(actor);
        }

        private Consumer<Actor> everyKey(ObjIntConsumer<Actor> update) {
            return actor -> IntStream.range(0, keys).forEach(key -> update.accept(actor, key));
        }

        private Consumer<Actor> range(ObjIntConsumer<Actor> update) {
            return actor -> {
                int from = nextKey();
                IntStream.rangeClosed(from, random.nextInt(from, keys)).forEach(key -> update.accept(actor, key));
            };
        }
    }

    /** Starts with one long batch, during which the global view changes and the batch's view pulls. */
    private static final class CompactionScenario extends SetScenario {
        CompactionScenario(Random random) {
            super(random, 1_000, Integer.MAX_VALUE);
        }

        @Override
        void start(Actor actor) {
            for (int updates = 1; updates <= COMPACTION_THRESHOLD * 5 / 4; updates++) {
                ObjIntConsumer<Actor> weakUpdate = random.nextBoolean() ? this::weakAdd : this::weakRemove;
                weakUpdate.accept(actor, nextKey());
                if (updates % 16 == 0) {
                    ObjIntConsumer<Actor> strongUpdate = random.nextBoolean() ? this::strongAdd : this::strongRemove;
                    strongUpdate.accept(actor, nextKey());
                }
                if (updates % 10_000 == 0) {
                    pull(actor);
                }
            }
        }
    }
}
