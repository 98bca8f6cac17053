package io.mdt.jmh.ordered;

/**
 * A request in an ordered log.
 *
 * @param value what a write stores or adds; no two entries of a log have the same
 */
record LogEntry(Access access, Integer key, int value) {}
