package io.mdt.types.bag;

import io.mdt.core.MergePolicy;
import io.mdt.types.internal.AppendingGlobal;
import io.mdt.types.internal.LogChunk;
import org.jspecify.annotations.Nullable;

/** The global view of a bag. It only grows at its end, so a snapshot of it is just a size. */
final class BagGlobal<E> extends AppendingGlobal<BagView<E>> {
    /**
     * The latest version. Written under the merge lock. The volatile write publishes the elements to readers that take
     * no lock.
     */
    private volatile BagContents contents = BagContents.EMPTY;
    /** The index that all versions share. It stays empty until something is looked up. */
    private final HashIndex index = new HashIndex(0);

    BagGlobal(MergePolicy policy) {
        super(policy);
    }

    long size() {
        return contents.size();
    }

    /** Counts an element among the first {@code size}. */
    long count(Object element, long size) {
        return index.count(element, contents.cursor(), 0, size);
    }

    BagSnapshot<E> snapshot() {
        return new BagSnapshot<>(contents, index);
    }

    @Override
    protected void link(LogChunk chunk, long from, long to) {
        BagContents latest = contents;
        contents = latest.append(chunk, from, to);
    }

    @Override
    protected BagView<E> createView(@Nullable Thread thread) {
        return new BagView<>(this, thread);
    }
}
