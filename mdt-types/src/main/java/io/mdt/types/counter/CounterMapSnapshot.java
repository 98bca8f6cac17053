package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table that nobody writes, as a map. Filling a {@code HashMap} instead would cost several times as much. */
final class CounterMapSnapshot<K> extends AbstractMap<K, Long> implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The counts, in a table that has no removed entries, and none at zero. */
    private final transient CounterMapTable<K> table;

    private CounterMapSnapshot(CounterMapTable<K> table) {
        this.table = table;
    }

    /** Returns an immutable copy of the counts that are not zero. */
    static <K> Map<K, Long> of(CounterMapTable<K> table) {
        return Collections.unmodifiableMap(new CounterMapSnapshot<>(table.copyNonZero()));
    }

    @Override
    public @Nullable Long get(@Nullable Object key) {
        long count = key == null ? 0 : table.countOf(key);
        return count == 0 ? null : count;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return get(key) != null;
    }

    @Override
    public Set<Entry<K, Long>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Entry<K, Long>> iterator() {
                return IntStream.range(0, size())
                        .mapToObj(entry -> Map.entry(requireNonNull(table.keyAt(entry)), table.countAt(entry)))
                        .iterator();
            }

            @Override
            public boolean contains(@Nullable Object other) {
                return other instanceof Entry<?, ?> entry
                        && entry.getValue() instanceof Long count
                        && count.equals(get(entry.getKey()));
            }

            @Override
            public int size() {
                return table.size();
            }
        };
    }

    /** Serializes a {@code HashMap} in this map's place, so that the stored form is the JDK's own. */
    private Object writeReplace() {
        return new HashMap<>(this);
    }
}
