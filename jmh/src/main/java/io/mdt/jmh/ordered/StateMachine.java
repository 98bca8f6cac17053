package io.mdt.jmh.ordered;

/** What a log is applied to. Its caller orders the entries that conflict, each to happen-before the next. */
interface StateMachine {
    /** Applies an entry, and returns the reply. */
    long apply(LogEntry entry);

    /** Returns a hash of the state, and restores the first state. No entry may be running. */
    long hashThenReset();
}
