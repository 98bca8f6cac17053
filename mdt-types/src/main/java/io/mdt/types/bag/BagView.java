package io.mdt.types.bag;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.AppendingView;
import io.mdt.types.internal.LogChunk;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a bag. Any read covers a prefix of the global view and a suffix of this view's own log: for a weak
 * read they are as of the last pull, which is why a foreign merge cannot change it, and for a strong read as of now.
 */
final class BagView<E> extends AppendingView implements AddOnlyBag.View<E> {
    private final BagGlobal<E> global;

    // Only the owner touches these.
    private long snapshotSize;
    /** The first position of this view's log that is not in the snapshot. */
    private long ownStart;
    /** Indexes this view's log from {@link #ownStart} on. Null until something is looked up there. */
    private @Nullable HashIndex ownIndex;
    /** A chunk at or before the first position that {@link #ownIndex} lacks. */
    private LogChunk unindexed = mergedChunk();

    // A cache line between the owner's fields and the next object.
    long after1, after2, after3, after4, after5;

    BagView(BagGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakAdd(E element) {
        append(requireNonNull(element, "element"));
    }

    @Override
    public void strongAdd(E element) {
        checkOpen();
        global.append(requireNonNull(element, "element"));
    }

    @Override
    public long weakCount(Object element) {
        requireNonNull(element, "element");
        pullIfStale();
        return count(element, snapshotSize, ownStart);
    }

    @Override
    public long strongCount(Object element) {
        requireNonNull(element, "element");
        Extent extent = strongExtent();
        return count(element, extent.globalSize(), extent.firstPending());
    }

    @Override
    public long weakSize() {
        pullIfStale();
        return snapshotSize + length() - ownStart;
    }

    @Override
    public long strongSize() {
        Extent extent = strongExtent();
        return extent.globalSize() + length() - extent.firstPending();
    }

    @Override
    protected void takeSnapshot() {
        snapshotSize = global.size();
        if (ownStart != merged()) {
            ownStart = merged();
            ownIndex = null;
            unindexed = mergedChunk();
        }
    }

    private Extent strongExtent() {
        if (!hasPending()) {
            return new Extent(global.size(), length());
        }
        // Without the lock, a foreign merge between the two reads would count the pending elements twice or not at all.
        return global.callLocked(() -> new Extent(global.size(), merged()));
    }

    private long count(Object element, long globalSize, long ownFrom) {
        return countOwn(element, ownFrom) + global.count(element, globalSize);
    }

    private long countOwn(Object element, long from) {
        long end = length();
        if (from == end) {
            return 0;
        }
        if (ownIndex == null) {
            ownIndex = new HashIndex(ownStart);
        }
        return ownIndex.count(element, this::ownElementAt, from, end);
    }

    private Object ownElementAt(long position) {
        unindexed = unindexed.seek(position);
        return unindexed.get(position);
    }

    /** What a strong read covers: so many elements of the global view, and this view's log from a position on. */
    private record Extent(long globalSize, long firstPending) {}
}
