package io.mdt.types.set;

import org.jspecify.annotations.Nullable;

/**
 * An element's tags, as an immutable set. Null stands for none.
 *
 * <p>An element can have a tag for every view, and each view takes its own out of the middle when it updates the
 * element again. A list would be copied each time, so the tags form a binary trie: a node splits its tags at the
 * highest bit in which they differ. A change copies one or two paths, and nothing is ever rebalanced.
 */
final class Tags {
    final long newest;

    private final long oldest;
    // The tags in which this node's splitting bit is clear, and those in which it is set. Null for a single tag.
    private final @Nullable Tags older;
    private final @Nullable Tags newer;

    Tags(long only) {
        this.newest = only;
        this.oldest = only;
        this.older = null;
        this.newer = null;
    }

    private Tags(Tags older, Tags newer) {
        this.newest = newer.newest;
        this.oldest = older.oldest;
        this.older = older;
        this.newer = newer;
    }

    boolean isSingle() {
        return older == null;
    }

    /** Returns these tags and one that is newer than all of them. */
    Tags plus(long tag) {
        if (older == null || newer == null || Long.highestOneBit(tag ^ newest) > (oldest ^ newest)) {
            return new Tags(this, new Tags(tag));
        }
        return new Tags(older, newer.plus(tag));
    }

    /** Returns the tags above {@code version}, less {@code excluded}: this very set, if that is all of them. */
    @Nullable
    Tags above(long version, long excluded) {
        if (oldest > version && (excluded < oldest || excluded > newest)) {
            return this;
        }
        if (older == null || newer == null || newest <= version) {
            return null;
        }
        Tags keptOlder = older.above(version, excluded);
        Tags keptNewer = newer.above(version, excluded);
        if (keptOlder == null || keptNewer == null) {
            return keptOlder == null ? keptNewer : keptOlder;
        }
        return keptOlder == older && keptNewer == newer ? this : new Tags(keptOlder, keptNewer);
    }
}
