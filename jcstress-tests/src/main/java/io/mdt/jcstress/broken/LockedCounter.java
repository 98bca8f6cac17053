package io.mdt.jcstress.broken;

import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import io.mdt.jcstress.subject.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A counter that keeps the model by doing everything under one lock. Each twin takes one operation out of it. */
class LockedCounter implements Mergeable<LocalView> {
    private final Map<Thread, View> threadViews = new ConcurrentHashMap<>();
    private final List<View> views = new ArrayList<>();

    /** The global view. Volatile, so that the missing lock is a twin's only fault. */
    volatile long value;

    final Subject asSubject() {
        return new Subject(
                this, this::weakAdd, Subject.NO_STRONG_UPDATE, this::weakValue, this::strongValue, this::sum);
    }

    @Override
    public final View local() {
        return threadViews.computeIfAbsent(Thread.currentThread(), thread -> newView());
    }

    @Override
    public final synchronized View newView() {
        View view = new View();
        views.add(view);
        return view;
    }

    @Override
    public void mergeAll() {
        synchronized (this) {
            for (View view : views) {
                long pending = view.takePending();
                value += pending;
                view.snapshot += pending;
            }
        }
    }

    void mergeAsOwner(View view) {
        synchronized (this) {
            value += view.takePending();
            view.pull();
        }
    }

    long strongValue() {
        View view = local();
        synchronized (this) {
            return value + view.pending;
        }
    }

    private void weakAdd(long amount) {
        View view = local();
        synchronized (this) {
            view.pending += amount;
        }
    }

    private long weakValue() {
        View view = local();
        synchronized (this) {
            return view.snapshot + view.pending;
        }
    }

    private long sum() {
        mergeAll();
        return value;
    }

    final class View implements LocalView {
        volatile long pending;
        private volatile long snapshot = value;

        long takePending() {
            long taken = pending;
            pending = 0;
            return taken;
        }

        @Override
        public void pull() {
            snapshot = value;
        }

        @Override
        public void merge() {
            mergeAsOwner(this);
        }

        @Override
        public boolean hasPending() {
            return pending != 0;
        }

        @Override
        public void close() {
            merge();
        }
    }
}
