package io.mdt.types.model;

import static io.mdt.types.model.KeySnapshots.count;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.CounterMap;
import io.vavr.collection.Map;
import io.vavr.collection.TreeMap;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CounterMapModelTest {
    @Property(seed = Scenario.SEED, tries = 150)
    void followsTheModelKeyByKey(@ForAll Random random) {
        new MapScenario(random, 6, 6).run(150);
    }

    @Property(seed = Scenario.SEED, tries = 20)
    void followsItWhileViewsForgetKeys(@ForAll Random random) {
        new MapScenario(random, 200, 150).run(80);
    }

    @Property(seed = Scenario.SEED, tries = 6)
    void followsItWhileTheGlobalViewDropsKeysAtZero(@ForAll Random random) {
        new MapScenario(random, 2_500, 1_000).run(50);
    }

    /** Keys are made anew for each use, so only {@code equals} can match them. */
    private record Key(int id, int hash) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return Integer.compare(id, other.id);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && key.id == id;
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private static final class MapScenario extends Scenario<Map<Key, Long>, CounterMap.View<Key>> {
        private static final int KEYS_READ_PER_CHECK = 2;

        private final CounterMap<Key> map = CounterMap.create(policy);
        private final HashMap<Actor, KeySnapshots<Key>> snapshots = new HashMap<>();
        private final int keysPerHashCode = pick(List.of(1, 1, 3, 9));
        private final int keys;
        private final int maxBurst;

        MapScenario(Random random, int keys, int maxBurst) {
            super(random, maxBurst, TreeMap.<Key, Long>empty());
            this.keys = keys;
            this.maxBurst = maxBurst;
        }

        @Override
        CounterMap.View<Key> newView() {
            return map.newView();
        }

        @Override
        void mergeAll() {
            map.mergeAll();
        }

        @Override
        void defineOperations() {
            define(5, "weakIncrement", actor -> {
                Key key = nextKey();
                actor.view.weakIncrement(key);
                expectWeakAdd(actor, key, 1);
            });
            define(5, "weakAdd", this::weakAdd);
            define(4, "weakAdd(burst)", burst(maxBurst, this::weakAdd));
            define(3, "strongAdd", this::strongAdd);
            define(1, "strongAdd(burst)", burst(maxBurst, this::strongAdd));
            define(1, "count", actor -> {
                Key key = nextKey();
                assertThat(map.count(key)).isEqualTo(count(model.exact(), key));
            });
            define(2, "remove", actor -> {
                Key key = nextKey();
                assertThat(map.remove(key)).isEqualTo(count(model.exact(), key));
                model.strongUpdate(counts -> counts.remove(key));
                snapshots.values().forEach(known -> known.forgetIfOpen(key));
            });
            define(1, "discard", actor -> {
                actor.view.discard();
                actor.expected.discard();
                snapshotsOf(actor).forgetAllIfOpen();
            });
            define(1, "snapshotThenReset", actor -> {
                assertThat(map.snapshotThenReset()).isEqualTo(model.exact().toJavaMap());
                model.strongUpdate(counts -> counts.take(0));
                snapshots.values().forEach(KeySnapshots::forgetAllIfOpen);
            });
        }

        private Key nextKey() {
            int id = random.nextInt(keys);
            return new Key(id, id / keysPerHashCode);
        }

        /** Small amounts bring keys back to zero, and the rare large ones wrap. */
        private long nextAmount() {
            return random.nextInt(50) == 0 ? Long.MAX_VALUE : random.nextInt(-2, 3);
        }

        private KeySnapshots<Key> snapshotsOf(Actor actor) {
            return snapshots.computeIfAbsent(actor, owner -> new KeySnapshots<>(model, owner.expected));
        }

        private void weakAdd(Actor actor) {
            Key key = nextKey();
            long amount = nextAmount();
            actor.view.weakAdd(key, amount);
            expectWeakAdd(actor, key, amount);
        }

        private void expectWeakAdd(Actor actor, Key key, long amount) {
            snapshotsOf(actor).use(key);
            actor.expected.weakUpdate(add(key, amount));
        }

        private void strongAdd(Actor actor) {
            Key key = nextKey();
            long amount = nextAmount();
            assertThat(actor.view.strongAdd(key, amount))
                    .as("strongAdd(%s)", key)
                    .isEqualTo(count(model.strongUpdate(add(key, amount)), key));
        }

        private static UnaryOperator<Map<Key, Long>> add(Key key, long amount) {
            return counts -> {
                long sum = count(counts, key) + amount;
                return sum == 0 ? counts.remove(key) : counts.put(key, sum);
            };
        }

        /** A weak read is a use of its key, so reading them all would leave no key unknown. */
        @Override
        void checkReads(Actor actor) {
            Map<Key, Long> strong = actor.expected.strong();
            for (int reads = 0; reads < KEYS_READ_PER_CHECK; reads++) {
                Key key = nextKey();
                snapshotsOf(actor).expectWeakCount(key, actor.view.weakCount(key));
                assertThat(actor.view.strongCount(key))
                        .as("strongCount(%s)", key)
                        .isEqualTo(count(strong, key));
            }
        }

        @Override
        void checkExactReads() {
            assertThat(map.snapshot()).as("snapshot").isEqualTo(model.exact().toJavaMap());
        }
    }
}
