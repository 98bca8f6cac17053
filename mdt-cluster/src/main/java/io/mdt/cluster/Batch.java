package io.mdt.cluster;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Updates that are counted together or not at all. Once a batch has been filled, its updates never change. */
final class Batch {
    /**
     * The size at which a batch is full. It keeps a transaction short, and a statement far below what a database
     * accepts.
     */
    private static final long MOST_BYTES = 2 << 20;

    private static final int BYTES_PER_ENTRY = 80;
    private static final int MOST_ENTRIES_SHOWN = 20;

    /** How many attempts to send this batch may have reached the database, and have had no answer. */
    final AtomicInteger unanswered = new AtomicInteger();

    private final Map<String, Map<String, Long>> amountsByName = new HashMap<>();
    private long bytes;

    /** An amount to add. The key of a counter is empty. */
    record Entry(String name, String key, long amount) {}

    void add(String name, String key, long amount) {
        amountsByName.computeIfAbsent(name, absent -> new HashMap<>()).merge(key, amount, Long::sum);
        bytes += BYTES_PER_ENTRY + name.length() + 2L * key.length();
    }

    /** Returns about how much memory it takes. */
    long bytes() {
        return bytes;
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    long amountOf(String name, String key) {
        return amountsByName.getOrDefault(name, Map.of()).getOrDefault(key, 0L);
    }

    Stream<Entry> entries() {
        return amountsByName.entrySet().stream()
                .flatMap(named -> named.getValue().entrySet().stream()
                        .map(keyed -> new Entry(named.getKey(), keyed.getKey(), keyed.getValue())));
    }

    @Override
    public String toString() {
        long count = entries().count();
        return entries()
                .limit(MOST_ENTRIES_SHOWN)
                .map(entry -> entry.name() + "[" + entry.key() + "] " + entry.amount())
                .collect(Collectors.joining(", ", "", count > MOST_ENTRIES_SHOWN ? ", of " + count + " keys" : ""));
    }
}
