package io.mdt.core.internal;

import io.mdt.core.MergePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The smallest type that flips: a list of entries, whose merges run whatever user code a test gives a view. */
final class Journal extends FlippingGlobal<Journal.View> {
    /** Written under the merge lock. A test may look while the lock is held. */
    final List<String> merged = new CopyOnWriteArrayList<>();

    Journal(MergePolicy policy) {
        super(policy);
    }

    @Override
    protected View createView(Thread thread) {
        return new View(thread);
    }

    List<String> read() {
        return readExactly(() -> List.copyOf(merged));
    }

    /** Starts an exact read that has merged all views, and keeps the merge lock. */
    Stall stallARead() {
        return Stall.in(stall -> readExactly(() -> {
            stall.run();
            return true;
        }));
    }

    void writeShared(String entry) {
        writeShared(entry, () -> {});
    }

    void writeShared(String entry, Runnable inTheGuard) {
        update(null, (view, code) -> view.append(entry, code), inTheGuard);
    }

    final class View extends FlippingView {
        private final List<List<String>> pending = List.of(new ArrayList<>(), new ArrayList<>());
        private volatile Runnable userCode = () -> {};

        private View(Thread thread) {
            super(Journal.this, thread);
        }

        /** Has each merge that finds entries run {@code code} first. */
        View runInMerges(Runnable code) {
            userCode = code;
            return this;
        }

        View write(String entry) {
            return write(entry, () -> {});
        }

        /** Runs {@code inTheGuard} once the update has read the epoch. */
        View write(String entry, Runnable inTheGuard) {
            checkOpen();
            update(this, (view, code) -> view.append(entry, code), inTheGuard);
            return this;
        }

        private boolean append(String entry, Runnable inTheGuard) {
            int parity = beginStep();
            countUpdate();
            inTheGuard.run();
            pending.get(parity).add(entry);
            return true;
        }

        @Override
        protected void publish(int parity) {
            List<String> entries = pending.get(parity);
            if (!entries.isEmpty()) {
                userCode.run();
                merged.addAll(entries);
                entries.clear();
            }
        }
    }
}
