package io.mdt.runtime.keyed;

import org.jspecify.annotations.Nullable;

/**
 * The keys that wait for a worker. Each priority has two circular lists, one of them for the keys that are worth
 * stealing, so that a thief finds one in constant time. No operation allocates. Guarded by its lane's lock.
 */
final class RunQueue {
    private final Link[] lists = {new Link(), new Link(), new Link(), new Link(), new Link(), new Link()};
    private long lastArrival;

    /** A key's place in a list, or the head of one. */
    static class Link {
        private Link ahead = this;
        private Link behind = this;
        private int list;
        private long arrival;
    }

    /** Gives the key a time of arrival that is unique here, and near enough to compare with those of other lanes. */
    void add(KeyQueue key, long now) {
        lastArrival = Math.max(lastArrival + 1, now);
        insert(key, listFor(key), lastArrival);
    }

    /** Follows a new task. If its key is queued and now belongs in a better list, it goes to the back of that. */
    void promote(KeyQueue key) {
        Link link = key;
        if (link.ahead != link && link.list != listFor(key)) {
            remove(link);
            insert(link, listFor(key), link.arrival);
        }
    }

    /** Returns a key of the highest priority: one that is worth stealing if so asked, or else the oldest. */
    @Nullable
    KeyQueue peek(boolean preferWorthStealing) {
        for (int list = lists.length - 2; list >= 0; list -= 2) {
            Link light = lists[list].behind;
            Link heavy = lists[list + 1].behind;
            boolean lightIsBetter = light != lists[list] && !preferWorthStealing && light.arrival < heavy.arrival;
            if ((heavy == lists[list + 1] || lightIsBetter ? light : heavy) instanceof KeyQueue key) {
                return key;
            }
        }
        return null;
    }

    /** Grows with the next key's priority, and then with its age. It is a hint, so it may be read without the lock. */
    long urgency() {
        Link next = peek(false);
        return next == null ? Long.MIN_VALUE : ((long) (next.list / 2) << 61) - next.arrival;
    }

    void remove(Link link) {
        link.ahead.behind = link.behind;
        link.behind.ahead = link.ahead;
        link.ahead = link;
        link.behind = link;
    }

    private void insert(Link link, int list, long arrival) {
        link.list = list;
        link.arrival = arrival;
        link.behind = lists[list];
        link.ahead = lists[list].ahead;
        link.ahead.behind = link;
        link.behind.ahead = link;
    }

    private static int listFor(KeyQueue key) {
        return 2 * key.priority() + (key.isWorthStealing() ? 1 : 0);
    }
}
