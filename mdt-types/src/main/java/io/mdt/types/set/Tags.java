package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An element's tags, as an immutable list with the newest first. Null stands for none. */
final class Tags {
    final long newest;
    final @Nullable Tags older;

    private final long oldest;

    Tags(long newest, @Nullable Tags older) {
        this.newest = newest;
        this.older = older;
        this.oldest = older == null ? newest : older.oldest;
    }

    /** Returns the tags above {@code version}, less {@code excluded}: this very list, if that is all of them. */
    @Nullable
    Tags above(long version, long excluded) {
        if (oldest > version && (excluded < oldest || excluded > newest)) {
            return this;
        }
        long[] kept = new long[4];
        int count = 0;
        for (Tags tags = this; tags != null && tags.newest > version; tags = tags.older) {
            if (tags.newest != excluded) {
                kept = count < kept.length ? kept : Arrays.copyOf(kept, 2 * count);
                kept[count++] = tags.newest;
            }
        }
        Tags result = null;
        while (count > 0) {
            result = new Tags(kept[--count], result);
        }
        return result;
    }
}
