package io.mdt.core.internal;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The alarms of a {@link WeakTimer}, in the order of their deadlines. The timer's lock guards them. */
final class Alarms {
    private static final Comparator<Alarm<?>> SOONEST_FIRST =
            Comparator.<Alarm<?>>comparingLong(alarm -> alarm.deadline).thenComparingLong(alarm -> alarm.serialNumber);

    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final NavigableSet<Alarm<?>> byDeadline = new TreeSet<>(SOONEST_FIRST);
    private long created;

    /** An action, and the object to run it on unless that is collected first. */
    static final class Alarm<T> extends WeakReference<T> {
        private final ToLongFunction<? super T> action;
        private final long serialNumber;
        long deadline;

        private Alarm(T target, ReferenceQueue<Object> collected, ToLongFunction<? super T> action, long serialNumber) {
            super(target, collected);
            this.action = action;
            this.serialNumber = serialNumber;
        }

        /** Returns the delay until the next run, or {@link WeakTimer#STOP}. No lock is held. */
        long run() {
            T target = get();
            return target == null ? WeakTimer.STOP : action.applyAsLong(target);
        }
    }

    /** Returns an alarm that is not yet set. */
    <T> Alarm<T> create(T target, ToLongFunction<? super T> action) {
        return new Alarm<>(target, collected, action, created++);
    }

    /** Sets an alarm that is not set, unless its target has been collected. */
    void set(Alarm<?> alarm, long deadline) {
        forgetCollected();
        if (!alarm.refersTo(null)) {
            alarm.deadline = deadline;
            byDeadline.add(alarm);
        }
    }

    @Nullable
    Alarm<?> first() {
        forgetCollected();
        return byDeadline.isEmpty() ? null : byDeadline.first();
    }

    void remove(Alarm<?> alarm) {
        byDeadline.remove(alarm);
    }

    private void forgetCollected() {
        for (Reference<?> alarm = collected.poll(); alarm != null; alarm = collected.poll()) {
            remove((Alarm<?>) alarm);
        }
    }
}
