package io.mdt.crdt;

/**
 * One copy of a CRDT counter's state: for each replica, by id, how much it has added and how much it has subtracted.
 * Both only grow, so of two accounts of one entry the larger is the later. It is not thread-safe.
 */
interface Replica {
    long increments(int id);

    long decrements(int id);

    /** Raises the entry of {@code id} to at least these amounts. */
    void raise(int id, long increments, long decrements);

    /** Raises every entry of {@code target} to at least this replica's. */
    void mergeInto(Replica target);

    /** Returns all increments less all decrements. */
    long value();

    /** Returns what the entry of {@code id} contributes to {@link #value()}. */
    default long valueOf(int id) {
        return increments(id) - decrements(id);
    }
}
