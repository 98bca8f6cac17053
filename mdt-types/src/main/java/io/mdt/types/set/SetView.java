package io.mdt.types.set;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a set: a version of the tree, and a log of pending updates.
 *
 * <p>A foreign merge applies a prefix of the log to both the global view and the snapshot, and then swaps in the rest
 * of the log. No comparator runs in the guard, so an owner that is stalled in one holds nobody up.
 *
 * <p>A view that the policy's clock has made stale pulls before it next reads, so its snapshot would only keep removed
 * elements alive, for as long as the view idles or only adds. A foreign merge therefore pulls for it, but keeps just
 * the number of the version, which is all that a remove needs. The owner may be in the middle of one operation that
 * began before the view went stale. If that is a remove, it takes effect after that pull. If it reads, it finds the
 * snapshot unreadable, pulls, and starts again.
 */
final class SetView<E> extends AbstractView implements OrSet.View<E> {
    /** A shorter log is sorted under the merge lock, which is cheaper than announcing a sort outside it. */
    private static final int MIN_PRESORTED_UPDATES = 32;

    private final SetGlobal<E> global;

    /** Holds the current snapshot. Replaced by the owner under the merge lock. */
    private Epoch epoch;
    /**
     * The pending updates. The log is replaced under the merge lock, and a foreign merger replaces it after it has
     * written the snapshot. A weak read loads it before the snapshot, so it may apply an update that the snapshot
     * already has, which is harmless, but never misses one.
     */
    private volatile PendingLog pending;

    SetView(SetGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        this.epoch = new Epoch(global.tree);
        this.pending = nothingPending();
    }

    @Override
    public void weakAdd(E element) {
        addChecked(global.checkOffered(element));
    }

    @Override
    public void weakRemove(E element) {
        removeChecked(global.checkOffered(element));
    }

    @Override
    public boolean weakContains(E element) {
        global.checkQueried(element);
        pullIfStale();
        PendingLog updates = pending;
        TagTree snapshot = epoch.tree;
        if (!snapshot.isReadable()) {
            pull();
            return weakContains(element);
        }
        int rank = snapshot.rank(element);
        Update update = updates.mightHave(rank, snapshot) ? updates.find(element) : null;
        if (update == null) {
            return rank >= 0;
        }
        // A remove of the current epoch observes the whole snapshot, even if a foreign merge is replacing it.
        return update.adds() || (update.removedIn() != epoch && update.leavesPresentIn(snapshot));
    }

    @Override
    public boolean strongAdd(E element) {
        checkOpen();
        return global.updateChecked(global.checkOffered(element), true);
    }

    @Override
    public boolean strongRemove(E element) {
        checkOpen();
        return global.updateChecked(global.checkOffered(element), false);
    }

    @Override
    public boolean strongContains(E element) {
        global.checkQueried(element);
        if (!hasPending() || pending.find(element) == null) {
            return global.tree.contains(element);
        }
        // Without the lock, an update could be applied again after a foreign merge and another thread's change.
        return global.callLocked(() -> {
            Update update = pending.find(element);
            return update == null ? global.tree.contains(element) : update.leavesPresentIn(global.tree);
        });
    }

    @Override
    public void discard() {
        checkOpen();
        global.runLocked(() -> {
            pending = nothingPending();
            markNothingPending();
        });
    }

    void addChecked(E element) {
        record(Update.add(element));
    }

    void removeChecked(E element) {
        pullIfStale();
        boolean cannotChange = element instanceof Integer || element instanceof Long || element instanceof String;
        Object kept = cannotChange ? element : elementFor(element);
        if (kept != null) {
            record(Update.remove(kept, epoch));
        } else {
            // It observes no tag, so nothing is left of it but its count.
            checkOpen();
            countUnguardedUpdate();
        }
    }

    /**
     * Returns the element in the snapshot or the log that equals {@code probe}, or null if there is none. A remove
     * keeps that element, since the caller may change the probe before the merge. If the order throws, this returns the
     * probe.
     */
    private @Nullable Object elementFor(Object probe) {
        PendingLog updates = pending;
        TagTree snapshot = epoch.tree;
        if (!snapshot.isReadable()) {
            pull();
            return elementFor(probe);
        }
        try {
            int rank = snapshot.rank(probe);
            return rank >= 0 ? snapshot.elementAt(rank) : updates.elementFor(probe);
        } catch (Throwable failure) {
            Replay.passOnIfFatal(failure);
            // The fault may be the other element's. The merge meets it too, and finds out whose it is.
            return probe;
        }
    }

    private void record(Update update) {
        checkOpen();
        global.update(this, SetView::append, update);
        PendingLog updates = pending;
        if (updates.isDueForCompaction()) {
            compact(updates);
        }
    }

    private boolean append(Update update) {
        pending.append(update);
        return countUpdate();
    }

    /**
     * Replaces the log by one with a single update per element. That keeps the memory of a view that never merges in
     * proportion to the elements that it has changed.
     */
    private void compact(PendingLog updates) {
        updates.postponeCompaction();
        PendingLog compacted;
        try {
            compacted = runUserCode(() -> namingTheBadElement(updates, () -> updates.compacted(epoch.tree)));
        } catch (Throwable failure) {
            Failures.log("Pending updates could not be sorted. They stay pending.", failure);
            return;
        }
        global.runLocked(() -> {
            if (pending == updates) {
                pending = compacted;
            }
        });
    }

    @Override
    protected void prepareMerge() {
        PendingLog updates = pending;
        if (updates.size() >= MIN_PRESORTED_UPDATES) {
            runUserCode(() -> namingTheBadElement(updates, updates::batch));
        }
    }

    @Override
    protected void publishAndTakeSnapshot() {
        PendingLog updates = pending;
        if (updates.size() > 0) {
            PendingLog none = nothingPending();
            global.tree = namingTheBadElement(updates, () -> global.tree.commit(updates.batch(), null));
            pending = none;
        }
        epoch.tree = global.tree;
    }

    /** Runs a step of the owner's merge. If it fails, the failure that is thrown names the element at fault. */
    private <T> T namingTheBadElement(PendingLog updates, Supplier<T> step) {
        try {
            return step.get();
        } catch (Throwable failure) {
            Replay.passOnIfFatal(failure);
            new Replay(updates.copyLog(), global.tree).throwFirstFailure();
            throw failure;
        }
    }

    @Override
    protected void takeSnapshot() {
        TagTree latest = global.tree;
        if (pending.size() == 0) {
            epoch.tree = latest;
        } else if (epoch.tree != latest) {
            Epoch next = new Epoch(latest);
            TagTree observer = epoch.tree.asObserver();
            epoch.tree = observer;
            epoch = next;
            pending.forgetSnapshot();
        }
    }

    @Override
    protected void publishPending() {
        // Asked before the copy, since an owner that dies after it may have made one more update.
        boolean ownerless = isOwnerless();
        Update[] log = copyLog();
        if (log.length == 0) {
            if (isStale() && epoch.tree.isReadable()) {
                epoch.tree = global.tree.asObserver();
            }
            return;
        }
        try {
            publish(log, ownerless);
        } catch (Throwable failure) {
            Replay.passOnIfFatal(failure);
            // The first copy may be half sorted by now.
            if (!ownerless) {
                new Replay(copyLog(), global.tree).throwFirstFailure();
                // The order may also have thrown on an element that is only in the snapshot.
                new Replay(copyLog(), epoch.tree).throwFirstFailure();
                throw failure;
            }
            publishWhatTheOrderAllows(copyLog());
        }
    }

    /** Merges a copy of the log, which the owner may have extended since. */
    private void publish(Update[] log, boolean ownerless) {
        Update[] batch = Update.toBatch(log, global.order);
        TagTree snapshot = epoch.tree;
        TagTree committed;
        TagTree newSnapshot;
        // A view that had the latest version, or that will not read its snapshot again, observes all of the next one.
        if (snapshot == global.tree || isStale() || ownerless) {
            committed = global.tree.commit(batch, null);
            newSnapshot = isStale() ? committed.asObserver() : committed;
        } else {
            committed = global.tree.commit(batch, snapshot);
            newSnapshot = snapshot.withOwn(batch, committed);
        }
        global.runExcluding(this, () -> {
            PendingLog rest = pending.after(log.length);
            global.tree = committed;
            epoch.tree = newSnapshot;
            pending = rest;
        });
    }

    /** Merges a dead owner's log without the bad elements, and then throws their failures. */
    private void publishWhatTheOrderAllows(Update[] log) {
        Replay replay = new Replay(log, global.tree);
        Throwable failures = replay.failures();
        PendingLog none = nothingPending();
        global.tree = replay.tree();
        epoch.tree = global.tree;
        pending = none;
        Failures.<RuntimeException>rethrow(failures);
    }

    private Update[] copyLog() {
        return global.callExcluding(this, () -> pending.copyLog());
    }

    private PendingLog nothingPending() {
        return new PendingLog(global.order, List.of());
    }
}
