package io.mdt.types.lincheck;

import java.util.Arrays;

/**
 * What the players know of their updates, from which follows the least and the most that a read may count. It needs no
 * synchronization: Lincheck runs one thread at a time, and never switches inside this class.
 */
final class Ledger {
    private final long[] finished = new long[Script.PLAYERS];
    /** The updates that are certain to be in the global view. */
    private final long[] merged = new long[Script.PLAYERS];

    private int started;

    /** Returns the number of the new update. */
    int startUpdate() {
        return started++;
    }

    void finishUpdate(int player) {
        finished[player]++;
    }

    long started() {
        return started;
    }

    long[] finished() {
        return finished.clone();
    }

    /** Records a {@code mergeAll()} that began when these updates were finished. */
    void markMerged(long[] updates) {
        Arrays.setAll(merged, player -> Math.max(merged[player], updates[player]));
    }

    void markMerged(int player) {
        merged[player] = finished[player];
    }

    long merged() {
        return sum(merged);
    }

    long maybePending(int player) {
        return finished[player] - merged[player];
    }

    /** Returns the least that the global view and the player's pending updates hold together. */
    long visibleTo(int player) {
        return merged() + maybePending(player);
    }

    static long sum(long[] updates) {
        return Arrays.stream(updates).sum();
    }
}
