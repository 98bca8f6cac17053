package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.crdt.TaggedOrSet;
import io.mdt.types.model.Tags.Element;
import io.mdt.types.set.OrSet;
import io.vavr.collection.Set;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;

/** Single operations on an {@link OrSet}, whose comparator holds elements equal that {@code equals} tells apart. */
class SetScenario extends Scenario<Tags, SetScenario.AnyView> {
    private static final int MAX_PROBES = 16;

    /** Also orders a remove's probe that is an array, which the set looks up at once because it could change. */
    private static final Comparator<Object> BY_KEY =
            Comparator.comparingInt(object -> object instanceof int[] probe ? probe[0] : ((Element) object).key());

    final int keys;

    private final OrSet<Element> set = OrSet.create(BY_KEY, policy);
    private final List<TaggedOrSet<Element>> rivals = new ArrayList<>();
    private final List<Snapshot> snapshots = new ArrayList<>();
    private int elementsMade;

    SetScenario(Random random, int keys, int maxInterval) {
        super(random, maxInterval, Tags.EMPTY);
        this.keys = keys;
    }

    /** Repeats every operation on a {@link TaggedOrSet}, whose strong reads are too slow for long batches. */
    final SetScenario withRival() {
        rivals.add(TaggedOrSet.create(BY_KEY, policy));
        return this;
    }

    @Override
    final AnyView newView() {
        return Lockstep.of(
                AnyView.class,
                set.newView(),
                rivals.stream().map(TaggedOrSet::newView).toList());
    }

    @Override
    final void mergeAll() {
        set.mergeAll();
        rivals.forEach(TaggedOrSet::mergeAll);
    }

    @Override
    void defineOperations() {
        define(7, "weakAdd", actor -> weakAdd(actor, nextKey()));
        define(7, "weakRemove", actor -> weakRemove(actor, nextKey()));
        define(2, "strongAdd", actor -> strongAdd(actor, nextKey()));
        define(2, "strongRemove", actor -> strongRemove(actor, nextKey()));
        define(1, "discard", actor -> {
            actor.view.discard();
            actor.expected.discard();
        });
    }

    final int nextKey() {
        return random.nextInt(keys);
    }

    final void weakAdd(Actor actor, int key) {
        Element element = newElement(key);
        actor.view.weakAdd(element);
        actor.expected.weakUpdate(tags -> tags.add(element));
    }

    final void weakRemove(Actor actor, int key) {
        Element element = newElement(key);
        Set<Integer> observed = actor.expected.weak().tagsOf(element);
        actor.view.weakRemove(element.serial() % 2 == 0 ? element : new int[] {key});
        actor.expected.weakUpdate(tags -> tags.remove(element, observed));
    }

    final void strongAdd(Actor actor, int key) {
        Element element = newElement(key);
        assertThat(actor.view.strongAdd(element))
                .as("strongAdd of %s", key)
                .isEqualTo(!model.global().contains(element));
        model.strongUpdate(tags -> tags.add(element));
    }

    final void strongRemove(Actor actor, int key) {
        Element element = newElement(key);
        assertThat(actor.view.strongRemove(element))
                .as("strongRemove of %s", key)
                .isEqualTo(model.global().contains(element));
        model.strongUpdate(tags -> tags.remove(element, tags.tagsOf(element)));
    }

    private Element newElement(int key) {
        return new Element(key, elementsMade++);
    }

    @Override
    final void checkReads(Actor actor) {
        Tags weak = actor.expected.weak();
        Tags strong = actor.expected.strong();
        for (int i = 0; i < Math.min(keys, MAX_PROBES); i++) {
            Element probe = newElement(keys <= MAX_PROBES ? i : nextKey());
            assertThat(actor.view.weakContains(probe))
                    .as("weakContains %s", probe)
                    .isEqualTo(weak.contains(probe));
            assertThat(actor.view.strongContains(probe))
                    .as("strongContains %s", probe)
                    .isEqualTo(strong.contains(probe));
        }
    }

    @Override
    final void checkExactReads() {
        Snapshot snapshot = new Snapshot(set.snapshot(), model.exact().elements());
        snapshot.check(newElement(nextKey()));
        rivals.forEach(rival -> assertThat(List.copyOf(rival.snapshot()))
                .as("the rival's snapshot")
                .isEqualTo(snapshot.expected()));
        snapshots.add(snapshot);
    }

    /** Old snapshots share their nodes with later states, and must not have changed. */
    @Override
    void finish(Actor actor) {
        snapshots.forEach(snapshot -> snapshot.check(newElement(nextKey())));
    }

    /** The parameters are the erasures of those in the sets' views. */
    interface AnyView extends LocalView {
        void weakAdd(Object element);

        void weakRemove(Object element);

        boolean weakContains(Object element);

        boolean strongAdd(Object element);

        boolean strongRemove(Object element);

        boolean strongContains(Object element);

        void discard();
    }

    private record Snapshot(NavigableSet<Element> actual, List<Element> expected) {
        void check(Element probe) {
            assertThat(List.copyOf(actual)).as("snapshot").isEqualTo(expected);
            assertThat(actual.size()).as("size of a snapshot").isEqualTo(expected.size());

            NavigableSet<Element> reference = new TreeSet<>(Element.BY_KEY);
            reference.addAll(expected);
            assertThat(actual.floor(probe)).as("floor").isEqualTo(reference.floor(probe));
            assertThat(actual.higher(probe)).as("higher").isEqualTo(reference.higher(probe));
            assertThat(List.copyOf(actual.headSet(probe, true).descendingSet()))
                    .as("descending head")
                    .isEqualTo(List.copyOf(reference.headSet(probe, true).descendingSet()));
        }
    }
}
