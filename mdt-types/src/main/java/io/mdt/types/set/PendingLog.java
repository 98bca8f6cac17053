package io.mdt.types.set;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A view's pending updates: a plain log, so that a weak update compares nothing. When it is merged, it is sorted into a
 * <em>batch</em>, which has one update per element. It is indexed only if the view reads.
 *
 * <p>The owner appends in the guard, and a foreign merger reads the log with the owner excluded. That merger changes
 * nothing in the log but installs a new instance, so the owner reads without the guard. Only the owner touches the
 * other mutable fields.
 */
final class PendingLog {
    private static final int MIN_COMPACTION_SIZE = 32_768;
    private static final int MIN_FILTERED_UPDATES = 64;
    private static final int FILTER_BITS = 1 << 17;
    private static final Update[] NO_UPDATES = {};

    private final Order order;
    private final List<Update> log;
    private int compactionSize;

    /** The net effect of the first {@link #indexed} updates of the log, by element. */
    private final NavigableMap<Object, Update> index;

    private int indexed;

    /** Marks the ranks in {@link #filteredSnapshot} of the first {@link #filtered} updates of the log. */
    private final BitSet filter = new BitSet(0);

    private @Nullable TagTree filteredSnapshot;
    private int filtered;

    /** The first {@link #batched} updates of the log, as a batch. */
    private Update[] batch = NO_UPDATES;

    private int batched;

    PendingLog(Order order, List<Update> updates) {
        this.order = order;
        this.log = new ArrayList<>(updates);
        this.index = new TreeMap<>(order);
        postponeCompaction();
    }

    int size() {
        return log.size();
    }

    void append(Update update) {
        log.add(update);
    }

    Update[] copyLog() {
        return log.toArray(NO_UPDATES);
    }

    /** Returns what is still pending once the first {@code count} updates are merged. */
    PendingLog after(int count) {
        return new PendingLog(order, log.subList(count, log.size()));
    }

    /** Returns the log as a batch. It sorts only if the log has grown since the last call, and has no index. */
    Update[] batch() {
        if (batched != log.size()) {
            batch = indexed == 0
                    ? Update.toBatch(copyLog(), order)
                    : index().values().toArray(NO_UPDATES);
            batched = log.size();
        }
        return batch;
    }

    /** Returns the net update to an element, if there is one. */
    @Nullable
    Update find(Object element) {
        return log.isEmpty() ? null : index().get(element);
    }

    /**
     * Returns false only if nothing is pending for the element that has {@code rank} in {@code snapshot}, which spares
     * most reads a second search. A pull outdates the filter. It is built again only when the log has doubled, or
     * frequent pulls would take quadratic time.
     */
    boolean mightHave(int rank, TagTree snapshot) {
        if (snapshot != filteredSnapshot) {
            if (log.size() < Math.max(MIN_FILTERED_UPDATES, 2L * filtered)) {
                return true;
            }
            filter.clear();
            filteredSnapshot = snapshot;
            filtered = 0;
        }
        for (; filtered < log.size(); filtered++) {
            filter.set(bitFor(snapshot.rank(log.get(filtered).element())));
        }
        return filter.get(bitFor(rank));
    }

    /** Elements of the snapshot get the odd bits, and the gaps between them the even ones. */
    private static int bitFor(int rank) {
        return (rank >= 0 ? 2 * rank + 1 : 2 * ~rank) & (FILTER_BITS - 1);
    }

    /** Lets go of a snapshot that a pull has replaced. */
    void forgetSnapshot() {
        filteredSnapshot = null;
    }

    private NavigableMap<Object, Update> index() {
        for (; indexed < log.size(); indexed++) {
            Update update = log.get(indexed);
            index.merge(update.element(), update, Update::then);
        }
        return index;
    }

    /**
     * Returns the pending element that equals a probe, if there is one. A bad element can stop the index, so after a
     * failure this scans the log. If that finds nothing, and the order has thrown on the probe, it returns the probe.
     */
    @Nullable
    Object elementFor(Object probe) {
        try {
            Update update = find(probe);
            return update == null ? null : update.element();
        } catch (Throwable failure) {
            Replay.passOnIfFatal(failure);
            return scanFor(probe);
        }
    }

    private @Nullable Object scanFor(Object probe) {
        boolean failed = false;
        for (Update update : log) {
            try {
                if (order.compare(probe, update.element()) == 0) {
                    return update.element();
                }
            } catch (Throwable failure) {
                Replay.passOnIfFatal(failure);
                failed = true;
            }
        }
        return failed ? probe : null;
    }

    /** Returns whether the log has grown enough to pay for dropping the updates that later ones made pointless. */
    boolean isDueForCompaction() {
        return log.size() > compactionSize;
    }

    void postponeCompaction() {
        compactionSize = (int) Math.min(Math.max(MIN_COMPACTION_SIZE, 2L * log.size()), Integer.MAX_VALUE);
    }

    /**
     * Returns a log with one update per element, less the removes that observe nothing that is left in
     * {@code snapshot}.
     */
    PendingLog compacted(TagTree snapshot) {
        List<Update> effective = new ArrayList<>();
        for (Update update : batch()) {
            if (update.adds() || !snapshot.isReadable() || snapshot.contains(update.element())) {
                effective.add(update);
            }
        }
        return new PendingLog(order, effective);
    }
}
