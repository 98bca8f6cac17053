package io.mdt.crdt;

import java.util.HashMap;
import java.util.Map;

/** A replica whose ids are keys of a hash map, so that there can be any number of them. */
final class MapReplica implements Replica {
    private final Map<Integer, Counts> entries = new HashMap<>();

    @Override
    public long increments(int id) {
        Counts counts = entries.get(id);
        return counts == null ? 0 : counts.increments;
    }

    @Override
    public long decrements(int id) {
        Counts counts = entries.get(id);
        return counts == null ? 0 : counts.decrements;
    }

    @Override
    public void raise(int id, long increments, long decrements) {
        Counts counts = entries.computeIfAbsent(id, unused -> new Counts());
        counts.increments = Math.max(counts.increments, increments);
        counts.decrements = Math.max(counts.decrements, decrements);
    }

    @Override
    public void mergeInto(Replica target) {
        entries.forEach((id, counts) -> target.raise(id, counts.increments, counts.decrements));
    }

    @Override
    public long value() {
        long value = 0;
        for (Counts counts : entries.values()) {
            value += counts.increments - counts.decrements;
        }
        return value;
    }

    private static final class Counts {
        long increments;
        long decrements;
    }
}
