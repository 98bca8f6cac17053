package io.mdt.runtime.keyed;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import org.jspecify.annotations.Nullable;

/**
 * The keys that wait for a lane's worker. Each priority has two linked lists, one for the keys that are worth moving
 * and one for the rest, so every operation takes constant time.
 */
final class RunQueue {
    private static final int LISTS = 2 * Priority.values().length;
    private static final int WORTHY = 1;

    private final @Nullable KeyQueue[] firsts = new KeyQueue[LISTS];
    private final @Nullable KeyQueue[] lasts = new KeyQueue[LISTS];
    private long arrivals;
    private int size;

    static Priority priorityOf(KeyQueue waiting) {
        return switch (waiting.list / 2) {
            case 0 -> Priority.LOW;
            case 1 -> Priority.NORMAL;
            default -> Priority.HIGH;
        };
    }

    static boolean isLow(KeyQueue waiting) {
        return priorityOf(waiting) == Priority.LOW;
    }

    static boolean isWorthMoving(KeyQueue waiting) {
        return (waiting.list & WORTHY) != 0;
    }

    static int listFor(Priority priority, boolean worthMoving) {
        int level = switch (priority) {
            case LOW -> 0;
            case NORMAL -> 1;
            case HIGH -> 2;
        };
        return 2 * level + (worthMoving ? WORTHY : 0);
    }

    /** Returns the arrival of the next key to be added. */
    long arrivals() {
        return arrivals;
    }

    int size() {
        return size;
    }

    boolean hasUrgentKey() {
        KeyQueue first = first();
        return first != null && priorityOf(first) == Priority.HIGH;
    }

    boolean hasOnePriority() {
        int priorities = 0;
        for (int list = 0; list < LISTS; list += 2) {
            if (firsts[list] != null || firsts[list + WORTHY] != null) {
                priorities++;
            }
        }
        return priorities == 1;
    }

    void add(KeyQueue key, int list) {
        KeyQueue last = lasts[list];
        key.list = list;
        key.arrival = arrivals++;
        key.previous = last;
        if (last == null) {
            firsts[list] = key;
        } else {
            last.next = key;
        }
        lasts[list] = key;
        size++;
    }

    void remove(KeyQueue key) {
        if (key.previous == null) {
            firsts[key.list] = key.next;
        } else {
            key.previous.next = key.next;
        }
        if (key.next == null) {
            lasts[key.list] = key.previous;
        } else {
            key.next.previous = key.previous;
        }
        key.previous = null;
        key.next = null;
        size--;
    }

    /** Moves a key that waits here to {@code list}, if that is more urgent or makes it worth moving. */
    void promote(KeyQueue key, int list) {
        if (list > key.list) {
            remove(key);
            add(key, list);
        }
    }

    /** Returns the key that has waited longest among the most urgent. */
    @Nullable
    KeyQueue first() {
        for (int list = LISTS - 2; list >= 0; list -= 2) {
            KeyQueue light = firsts[list];
            KeyQueue worthy = firsts[list + WORTHY];
            if (light != null && (worthy == null || light.arrival < worthy.arrival)) {
                return light;
            }
            if (worthy != null) {
                return worthy;
            }
        }
        return null;
    }

    /** Returns one of the most urgent keys, and if it can, one that is worth moving. */
    @Nullable
    KeyQueue firstToRescue() {
        for (int list = LISTS - 1; list >= 0; list--) {
            if (firsts[list] != null) {
                return firsts[list];
            }
        }
        return null;
    }

    /** Does what {@link #first} does, among the keys that are worth moving. */
    @Nullable
    KeyQueue firstWorthMoving() {
        for (int list = LISTS - 2; list >= 0; list -= 2) {
            if (firsts[list + WORTHY] != null) {
                return firsts[list + WORTHY];
            }
        }
        return null;
    }
}
