package io.mdt.jmh.ordered;

/** A hash that depends on the order of its parts, and is cheap enough for the measured time. */
final class OrderHash {
    private OrderHash() {}

    static long extend(long hash, long part) {
        return 31 * hash + part;
    }
}
