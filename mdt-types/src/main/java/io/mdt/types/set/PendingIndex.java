package io.mdt.types.set;

import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds an element's pending update, for the view's owner. It catches up with the log when it is asked.
 *
 * <p>Most reads are of elements with nothing pending, and should not pay for a second search. Elements have no usable
 * hash code, but their {@linkplain TagTree#rank rank} in the snapshot serves as one: a filter marks the ranks of the
 * updated elements.
 */
final class PendingIndex {
    private static final int MIN_FILTERED_UPDATES = 64;
    private static final int FILTER_BITS = 1 << 17;

    private final List<Update> log;

    /** The net effect of the first {@link #indexed} updates of the log. */
    private final NavigableMap<Object, Update> byElement;

    private int indexed;

    /** Marks the ranks in {@link #filteredSnapshot} of the first {@link #filtered} updates of the log. */
    private final BitSet filter = new BitSet();

    private @Nullable TagTree filteredSnapshot;
    private int filtered;
    /**
     * The size of the log from which the filter may be built again. Each pull outdates the filter, and rebuilding waits
     * until the log has doubled, or frequent pulls would take quadratic time.
     */
    private long nextFilterAt = MIN_FILTERED_UPDATES;

    PendingIndex(Order order, List<Update> log) {
        this.log = log;
        this.byElement = new TreeMap<>(order);
    }

    /** Returns false only if nothing is pending for the element that has {@code rank} in {@code snapshot}. */
    boolean mightHave(int rank, TagTree snapshot) {
        if (snapshot != filteredSnapshot) {
            if (log.size() < nextFilterAt) {
                filteredSnapshot = null;
                return true;
            }
            filter.clear();
            filteredSnapshot = snapshot;
            filtered = 0;
            nextFilterAt = 2L * log.size();
        }
        for (; filtered < log.size(); filtered++) {
            filter.set(bitFor(snapshot.rank(log.get(filtered).element())));
        }
        return filter.get(bitFor(rank));
    }

    /** Lets go of a snapshot that a pull has replaced. */
    void forgetSnapshot() {
        filteredSnapshot = null;
    }

    @Nullable
    Update find(Object element) {
        catchUp();
        return byElement.get(element);
    }

    Update[] toBatch() {
        catchUp();
        return byElement.values().toArray(new Update[0]);
    }

    private void catchUp() {
        for (; indexed < log.size(); indexed++) {
            Update update = log.get(indexed);
            byElement.merge(update.element(), update, Update::then);
        }
    }

    /**
     * Returns the filter's bit for a rank. Elements of the snapshot get the odd bits, and the gaps between them the
     * even ones.
     */
    private static int bitFor(int rank) {
        return (rank >= 0 ? 2 * rank + 1 : 2 * ~rank) & (FILTER_BITS - 1);
    }
}
