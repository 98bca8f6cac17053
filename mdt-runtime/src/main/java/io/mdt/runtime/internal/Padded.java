package io.mdt.runtime.internal;

/**
 * Puts a cache line between a subclass's fields and whatever precedes it in memory. The {@code int} fills the gap behind
 * the object's header, which HotSpot would otherwise give to one of those fields.
 */
public abstract class Padded {
    int gap;
    long before1, before2, before3, before4, before5, before6, before7, before8;

    /** For subclasses. */
    protected Padded() {}
}
