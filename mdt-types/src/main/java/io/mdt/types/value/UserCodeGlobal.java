package io.mdt.types.value;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;

/** A global view that refuses its lock to a thread that is in the middle of a weak update. */
abstract class UserCodeGlobal<V extends UserCodeView> extends GlobalView<V> {
    UserCodeGlobal(MergePolicy policy) {
        super(policy);
    }

    /** Returns the calling thread's view, for an update of another view. That does not count as its first use. */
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

    /** Starts an update of a shared view. One inside another is harmless until it would wait, and is refused then. */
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
