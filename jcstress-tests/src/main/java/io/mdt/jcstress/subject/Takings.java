package io.mdt.jcstress.subject;

import io.mdt.types.set.OrSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sum of the elements that reads have taken out of an object.
 *
 * <p>A queue shows its elements only by handing them out. A set hides an add that is applied twice, unless a remove
 * comes between the two. So their reads take out what they find, and an element that comes back counts again.
 */
final class Takings {
    private long sum;

    /** Takes elements until it gets null, and returns the sum so far. */
    synchronized long takeFrom(Supplier<@Nullable Integer> take) {
        for (Integer element = take.get(); element != null; element = take.get()) {
            sum += element;
        }
        return sum;
    }

    /** Takes every element that an exact read finds, and returns the sum so far. */
    synchronized long takeFrom(OrSet<Integer> set) {
        for (int element : set.snapshot()) {
            set.strongRemove(element);
            sum += element;
        }
        return sum;
    }
}
