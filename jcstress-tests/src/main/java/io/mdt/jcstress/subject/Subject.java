package io.mdt.jcstress.subject;

import io.mdt.core.Mergeable;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * A new object of any type, reduced to what they all do: accept updates, and say which ones they hold.
 *
 * <p>An update is {@link #FIRST} or {@link #SECOND}, and a read returns the sum of those it finds. So each has a
 * decimal digit of its own: 11 is both once, 10 lacks the first, and 12 has the first twice. A strong read may look the
 * two up one after the other; an exact read finds them at once.
 */
public record Subject(
        Mergeable<?> object,
        IntConsumer weakUpdate,
        IntConsumer strongUpdate,
        LongSupplier weakRead,
        LongSupplier strongRead,
        LongSupplier exactRead) {
    public static final int FIRST = 1;
    public static final int SECOND = 10;

    /** Stands in where a type lacks {@link Feature#STRONG_UPDATES}. */
    public static final IntConsumer NO_STRONG_UPDATE = update -> {
        throw new UnsupportedOperationException("no strong update for " + update);
    };

    /** Stands in where a type lacks {@link Feature#LOCAL_READS}. */
    public static final LongSupplier NO_WEAK_READ = () -> {
        throw new UnsupportedOperationException("no weak read");
    };

    /** Stands in where a type lacks {@link Feature#STRONG_READS}. */
    public static final LongSupplier NO_STRONG_READ = () -> {
        throw new UnsupportedOperationException("no strong read");
    };

    /** Returns the subject of a type that has only weak updates and an exact read. */
    static Subject of(Mergeable<?> object, IntConsumer weakUpdate, LongSupplier exactRead) {
        return new Subject(object, weakUpdate, NO_STRONG_UPDATE, NO_WEAK_READ, NO_STRONG_READ, exactRead);
    }
}
