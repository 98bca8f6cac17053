package io.mdt.types.model;

import io.vavr.collection.HashSet;
import io.vavr.collection.Set;
import io.vavr.collection.SortedMap;
import io.vavr.collection.TreeMap;
import java.util.Comparator;
import java.util.List;

/** The state of the textbook set: for each key that has tags, those tags and the element that is present. */
record Tags(SortedMap<Integer, Tags.Entry> entries) {
    static final Tags EMPTY = new Tags(TreeMap.empty());

    /** Every add offers a new element, so its serial number serves as the add's tag. */
    record Element(int key, int serial) {
        static final Comparator<Element> BY_KEY = Comparator.comparingInt(Element::key);
    }

    record Entry(Element element, Set<Integer> tags) {}

    Tags add(Element element) {
        Entry entry = entryFor(element);
        return with(entry.element(), entry.tags().add(element.serial()));
    }

    Tags remove(Element element, Set<Integer> observed) {
        Entry entry = entryFor(element);
        return with(entry.element(), entry.tags().removeAll(observed));
    }

    Set<Integer> tagsOf(Element element) {
        return entryFor(element).tags();
    }

    boolean contains(Element element) {
        return entries.containsKey(element.key());
    }

    List<Element> elements() {
        return entries.valuesIterator().map(Entry::element).toJavaList();
    }

    private Entry entryFor(Element element) {
        return entries.getOrElse(element.key(), new Entry(element, HashSet.empty()));
    }

    private Tags with(Element element, Set<Integer> tags) {
        int key = element.key();
        return new Tags(tags.isEmpty() ? entries.remove(key) : entries.put(key, new Entry(element, tags)));
    }
}
