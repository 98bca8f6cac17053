package io.mdt.types.value;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;

/** A global view that refuses its lock to a thread that is in the middle of a weak update. */
abstract class UserCodeGlobal<V extends UserCodeView> extends GlobalView<V> {
    UserCodeGlobal(MergePolicy policy) {
        super(policy);
    }

    /**
     * Returns the calling thread's own view, to be marked while the thread updates another view. If it has to be
     * created, that does not count as its first use.
     */
    final V viewToMark() {
        V own = localIfPresent();
        if (own == null) {
            own = local();
            own.unused = true;
        }
        return own;
    }

    /** Does {@link #local()}, for a type with snapshots: a view takes its first one when its thread first uses it. */
    final V viewToUse() {
        V own = local();
        if (own.unused) {
            own.pull();
            own.unused = false;
        }
        return own;
    }

    /**
     * Throws if the caller is user code in a merge or in an update of a private view. Each update of a shared view
     * starts with this. One such update inside another is harmless until it would wait, and is refused only then.
     */
    final void checkNotInPrivateUpdateOrMerge() {
        checkLockNotHeld();
        checkNotMarked();
    }

    @Override
    protected final void checkNotReentered() {
        checkNotMarked();
        checkNotBorrowing();
    }

    private void checkNotMarked() {
        V own = localIfPresent();
        if (own != null) {
            own.checkNotMarked();
        }
    }
}
