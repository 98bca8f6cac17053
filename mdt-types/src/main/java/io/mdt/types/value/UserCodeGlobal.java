package io.mdt.types.value;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;

/** A global view that refuses its lock to a thread that is in the middle of a weak update. */
abstract class UserCodeGlobal<V extends UserCodeView> extends GlobalView<V> {
    UserCodeGlobal(MergePolicy policy) {
        super(policy);
    }

    @Override
    protected final void checkNotReentered() {
        V own = localIfPresent();
        if (own != null) {
            own.checkNotMarked();
        }
    }
}
