package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.bag.AddOnlyBag;
import io.vavr.collection.List;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AddOnlyBagModelTest {
    @Property(seed = Scenario.SEED, tries = 150)
    void followsTheModel(@ForAll Random random) {
        new BagScenario(random, 6, 12).run(100);
    }

    @Property(seed = Scenario.SEED, tries = 20)
    void followsTheModelThroughBurstsOfManyChunks(@ForAll Random random) {
        new BagScenario(random, 2_000, 5_000).run(50);
    }

    /** Equal to every item with its key, and told from them by its serial number. Hash codes collide in pairs. */
    private record Item(int key, int serial) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Item item && key == item.key;
        }

        @Override
        public int hashCode() {
            return key / 2;
        }
    }

    private record Snapshot(Collection<Item> actual, List<Item> expected) {
        void check(Item probe) {
            assertThat(actual.size()).as("size of a snapshot").isEqualTo(expected.size());
            assertThat(actual.contains(probe))
                    .as("a snapshot contains %s", probe)
                    .isEqualTo(expected.contains(probe));
            assertThat(serials(actual.stream())).as("snapshot").isEqualTo(serials(expected.toJavaStream()));
        }

        private static int[] serials(Stream<Item> items) {
            return items.mapToInt(Item::serial).sorted().toArray();
        }
    }

    private static final class BagScenario extends Scenario<List<Item>, AddOnlyBag.View<Item>> {
        private final AddOnlyBag<Item> bag = AddOnlyBag.create(policy);
        private final Collection<Snapshot> snapshots = new ArrayList<>();
        private final int keys;
        private final int maxBurst;
        private int itemsMade;

        BagScenario(Random random, int keys, int maxBurst) {
            super(random, maxBurst, List.empty());
            this.keys = keys;
            this.maxBurst = maxBurst;
        }

        @Override
        AddOnlyBag.View<Item> newView() {
            return bag.newView();
        }

        @Override
        void mergeAll() {
            bag.mergeAll();
        }

        @Override
        void defineOperations() {
            define(8, "weakAdd", this::weakAdd);
            define(3, "strongAdd", this::strongAdd);
            define(3, "weakAdd(burst)", burst(maxBurst, this::weakAdd));
            define(1, "strongAdd(burst)", burst(maxBurst, this::strongAdd));
        }

        private void weakAdd(Actor actor) {
            Item item = nextItem();
            actor.view.weakAdd(item);
            actor.expected.weakUpdate(items -> items.prepend(item));
        }

        private void strongAdd(Actor actor) {
            Item item = nextItem();
            actor.view.strongAdd(item);
            model.strongUpdate(items -> items.prepend(item));
        }

        private Item nextItem() {
            return new Item(random.nextInt(keys), itemsMade++);
        }

        @Override
        void checkReads(Actor actor) {
            Item probe = nextItem();
            List<Item> weak = actor.expected.weak();
            assertThat(actor.view.weakSize()).as("weakSize").isEqualTo(weak.size());
            assertThat(actor.view.weakCount(probe)).as("weakCount").isEqualTo(weak.count(probe::equals));
            assertThat(actor.view.weakContains(probe)).as("weakContains").isEqualTo(weak.contains(probe));

            List<Item> strong = actor.expected.strong();
            assertThat(actor.view.strongSize()).as("strongSize").isEqualTo(strong.size());
            assertThat(actor.view.strongCount(probe)).as("strongCount").isEqualTo(strong.count(probe::equals));
            assertThat(actor.view.strongContains(probe)).as("strongContains").isEqualTo(strong.contains(probe));
        }

        /** Checks the old snapshots too, since they must not change. */
        @Override
        void checkExactReads() {
            snapshots.add(new Snapshot(bag.snapshot(), model.exact()));
            snapshots.forEach(snapshot -> snapshot.check(nextItem()));
        }
    }
}
