package io.mdt.types.lincheck;

import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.GlobalView;
import java.util.concurrent.atomic.AtomicLong;

/** A counter on the library's own life cycle, with one fault that only a race can show. */
final class TwinCounter extends GlobalView<TwinCounter.View> implements Mergeable<TwinCounter.View> {
    private final Fault fault;
    private final AtomicLong value = new AtomicLong();

    enum Fault {
        NONE,
        /** Loses the update that comes between the read and the write. */
        STRONG_UPDATE_READS_THEN_WRITES,
        /** Loses the update that comes between the two reads. */
        MERGE_READS_THE_TOTAL_TWICE,
        /** Repeats the updates that another thread is merging. */
        OWNER_MERGES_OUTSIDE_THE_LOCK
    }

    TwinCounter(Fault fault) {
        super(MergePolicy.manual().withSharedViews());
        this.fault = fault;
    }

    void strongIncrement() {
        if (fault == Fault.STRONG_UPDATE_READS_THEN_WRITES) {
            value.set(value.get() + 1);
        } else {
            value.incrementAndGet();
        }
    }

    void sharedIncrement() {
        update(null, View::add, 1L);
    }

    long sum() {
        mergeAll();
        return value.get();
    }

    @Override
    protected View createView(Thread thread) {
        return new View(thread);
    }

    final class View extends AbstractView {
        private final AtomicLong total = new AtomicLong();
        private long merged;

        View(Thread thread) {
            super(TwinCounter.this, thread);
        }

        void weakIncrement() {
            total.incrementAndGet();
            countUnguardedUpdate();
        }

        boolean add(long amount) {
            total.set(total.get() + amount);
            return countUpdate();
        }

        @Override
        protected void prepareMerge() {
            if (fault == Fault.OWNER_MERGES_OUTSIDE_THE_LOCK) {
                publishPending();
            }
        }

        @Override
        protected void publishPending() {
            long seen = total.get();
            value.addAndGet(seen - merged);
            merged = fault == Fault.MERGE_READS_THE_TOTAL_TWICE ? total.get() : seen;
        }
    }
}
