package io.mdt.types.testing;

import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** What an object and its views both offer, in terms that fit every type. Each update has a number of its own. */
public final class Operations {
    private final IntConsumer weakUpdate;
    private final IntConsumer strongUpdate;
    private final LongSupplier weakCount;
    private final LongSupplier strongCount;

    Operations(IntConsumer weakUpdate, IntConsumer strongUpdate, LongSupplier weakCount, LongSupplier strongCount) {
        this.weakUpdate = weakUpdate;
        this.strongUpdate = strongUpdate;
        this.weakCount = weakCount;
        this.strongCount = strongCount;
    }

    public void weakUpdate(int number) {
        weakUpdate.accept(number);
    }

    /** Makes the weak updates from number {@code from} up to, but not including, number {@code to}. */
    public void weakUpdates(int from, int to) {
        IntStream.range(from, to).forEach(weakUpdate);
    }

    public void strongUpdate(int number) {
        strongUpdate.accept(number);
    }

    /** Returns how many updates a weak read sees. Use it only with numbers below {@link DataType#COUNTED}. */
    public long weakCount() {
        return weakCount.getAsLong();
    }

    /** Returns how many updates a strong read sees. Use it only with numbers below {@link DataType#COUNTED}. */
    public long strongCount() {
        return strongCount.getAsLong();
    }
}
