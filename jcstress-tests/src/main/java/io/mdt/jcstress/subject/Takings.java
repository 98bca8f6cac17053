package io.mdt.jcstress.subject;

import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;

/**
 * The sum of the elements that reads have taken out of an object.
 *
 * <p>A queue shows its elements only by handing them out. A set hides an add that is applied twice, unless a remove
 * comes between the two. So their reads take out what they find, and an element that comes back counts again.
 */
final class Takings {
    private long sum;

    /** Takes every element in the global view, and returns the sum so far. */
    synchronized long takeFrom(HybridQueue<Integer> queue) {
        for (Integer element = queue.strongDequeue(); element != null; element = queue.strongDequeue()) {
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
