package io.mdt.jmh.programs;

import java.util.Map;
import java.util.function.Function;

/** The best use of a map of counters. */
final class Maps {
    private Maps() {}

    /** It tries {@code get} first, because {@code computeIfAbsent} is slower, and can lock a bin though the key is present. */
    static <K, V> V valueOf(Map<K, V> map, K key, Function<K, V> create) {
        V value = map.get(key);
        return value != null ? value : map.computeIfAbsent(key, create);
    }
}
