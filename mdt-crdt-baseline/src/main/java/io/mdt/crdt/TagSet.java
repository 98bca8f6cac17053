package io.mdt.crdt;

import io.mdt.core.internal.Failures;
import io.vavr.collection.HashSet;
import io.vavr.collection.Set;
import io.vavr.collection.SortedMap;
import io.vavr.collection.TreeMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * The immutable state of an observed-remove set: the elements that have tags, and those tags.
 *
 * <p>It needs no tombstones. A view can only have observed a tag that is in the global view already or earlier among
 * its own pending updates, so a remove never overtakes its add.
 */
final class TagSet<E> {
    private final SortedMap<E, Tagged<E>> entries;

    private TagSet(SortedMap<E, Tagged<E>> entries) {
        this.entries = entries;
    }

    static <E> TagSet<E> empty(Comparator<? super E> comparator) {
        return new TagSet<>(TreeMap.empty(comparator));
    }

    /** Returns the update that gives {@code element} a new tag, the same one in every state it is applied to. */
    static <E> UnaryOperator<TagSet<E>> addition(E element) {
        Tag tag = new Tag();
        return naming(element, state -> {
            Tagged<E> before = state.find(element);
            return state.with(before.element(), before.tags().add(tag));
        });
    }

    /** Returns the update that removes the tags which {@code element} has in this state, and no others. */
    UnaryOperator<TagSet<E>> removal(E element) {
        // The caller may change its argument afterwards, so the update keeps only an element that the set holds.
        Tagged<E> observed = find(element);
        if (observed.tags().isEmpty()) {
            return UnaryOperator.identity();
        }
        return naming(observed.element(), state -> {
            Tagged<E> before = state.find(observed.element());
            return state.with(before.element(), before.tags().removeAll(observed.tags()));
        });
    }

    private static <E> UnaryOperator<TagSet<E>> naming(E element, UnaryOperator<TagSet<E>> update) {
        return state -> {
            try {
                return update.apply(state);
            } catch (Throwable failure) {
                Failures.naming(failure, "element", element);
                throw failure;
            }
        };
    }

    TagSet<E> after(Iterable<UnaryOperator<TagSet<E>>> updates) {
        TagSet<E> state = this;
        for (UnaryOperator<TagSet<E>> update : updates) {
            state = update.apply(state);
        }
        return state;
    }

    boolean contains(E element) {
        return entries.containsKey(element);
    }

    int size() {
        return entries.size();
    }

    NavigableSet<E> copyOfElements() {
        NavigableSet<E> elements = new TreeSet<>(entries.comparator());
        entries.valuesIterator().forEachRemaining(tagged -> elements.add(tagged.element()));
        return Collections.unmodifiableNavigableSet(elements);
    }

    /** Returns the equal element that is present, or else {@code element} with no tags. */
    private Tagged<E> find(E element) {
        return entries.get(element).getOrElse(() -> new Tagged<>(element, HashSet.empty()));
    }

    private TagSet<E> with(E element, Set<Tag> tags) {
        if (tags.isEmpty()) {
            return new TagSet<>(entries.remove(element));
        }
        return new TagSet<>(entries.put(element, new Tagged<>(element, tags)));
    }

    /** Unique by its identity. */
    private static final class Tag {}

    private record Tagged<E>(E element, Set<Tag> tags) {}
}
