package io.mdt.types.bag;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Handles;
import io.mdt.types.internal.AppendingGlobal;
import io.mdt.types.internal.LogChunk;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** The global view of a bag. It only grows at its end, so a snapshot of it is just a size. */
final class BagGlobal<E> extends AppendingGlobal<BagView<E>> {
    private static final VarHandle INDEX = Handles.field(MethodHandles.lookup(), "index", HashIndex.class);

    /**
     * The latest version. Written under the merge lock. The volatile write publishes the elements to readers that take
     * no lock.
     */
    private volatile BagContents contents = BagContents.EMPTY;
    /** The index that all versions share. Set once, by compare-and-set, when it is first needed. */
    private volatile @Nullable HashIndex index;

    BagGlobal(MergePolicy policy) {
        super(policy);
    }

    long size() {
        return contents.size();
    }

    /** Counts an element among the first {@code size}. */
    long count(Object element, long size) {
        return contents.count(element, size, index());
    }

    BagSnapshot<E> snapshot() {
        return new BagSnapshot<>(contents, index());
    }

    private HashIndex index() {
        HashIndex existing = index;
        if (existing != null) {
            return existing;
        }
        HashIndex created = new HashIndex(0);
        HashIndex winner = (HashIndex) INDEX.compareAndExchange(this, null, created);
        return winner == null ? created : winner;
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
