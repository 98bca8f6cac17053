package io.mdt.runtime.keyed;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Running averages, in nanoseconds, of what each kind of task takes and what a steal does. A kind is a hash of the
 * task's class, so no class is kept alive. Access is opaque, and workers race: a lost sample only delays an estimate.
 */
final class Costs {
    private static final int KINDS = 256;
    private static final int STEAL = KINDS;
    private static final int UNKNOWN = 0;

    /** What is assumed of a kind until it has been timed. It makes the first steals happen, which time a steal. */
    private static final int ASSUMED_TASK_NANOS = 10_000;

    private static final int ASSUMED_STEAL_NANOS = 1_000;
    /** About what a thief loses on each task, which it must fetch from another core's cache. */
    static final int FETCH_NANOS = 100;
    /** A batch of ten such tasks is not worth moving, and so loses nothing by doing without a queue. */
    static final int BRIEF_NANOS = 250;

    /** A sample counts for this fraction of the average. */
    private static final int SMOOTHING = 8;
    /** A longer sample may be a pause or a cold start, so it is cut to this many times the estimate. */
    private static final int MOST_GROWTH = 8;
    /** While a victim sorts a burst, several steals in a row are slow. Uncut, they would leave no key worth moving. */
    private static final int MOST_STEAL_GROWTH = 2;
    /** A coarse clock gives samples of zero, and rounding would keep so small an average from ever growing. */
    private static final int LEAST_NANOS = SMOOTHING;

    private final AtomicIntegerArray averages = new AtomicIntegerArray(KINDS + 1);

    Costs() {
        averages.set(STEAL, ASSUMED_STEAL_NANOS);
    }

    static int kindOf(Object work) {
        return work.getClass().hashCode() & (KINDS - 1);
    }

    boolean isKnown(int kind) {
        return averages.getOpaque(kind) != UNKNOWN;
    }

    /** Returns whether tasks of a kind are known to take too little time to gain from their keys' queues. */
    boolean isBrief(int kind) {
        return orAssumed(averages.getOpaque(kind)) <= BRIEF_NANOS;
    }

    /** Returns the time that moving the task would gain, less its penalty. */
    int weightOf(Task task) {
        int nanos = Math.max(0, orAssumed(averages.getOpaque(task.kind)) - FETCH_NANOS);
        return task.options.penalty == 1 ? nanos : nanos / task.options.penalty;
    }

    /** A steal takes the thief's time and holds up the victim, so the work must pay for it twice. */
    boolean isWorthMoving(long weight) {
        return weight > 2L * averages.getOpaque(STEAL);
    }

    void sampleTask(int kind, long nanos) {
        sample(kind, nanos, MOST_GROWTH);
    }

    /** Takes the time of a visit per key that it moved. */
    void sampleSteal(long nanos) {
        sample(STEAL, nanos, MOST_STEAL_GROWTH);
    }

    private void sample(int kind, long nanos, int mostGrowth) {
        int average = averages.getOpaque(kind);
        long sample = Math.max(LEAST_NANOS, Math.min(nanos, (long) mostGrowth * orAssumed(average)));
        long next = average == UNKNOWN ? sample : average + (sample - average) / SMOOTHING;
        // All workers read these lines for each task, so a small change is not worth a write.
        if (Math.abs(next - average) > average / (4 * SMOOTHING)) {
            averages.setOpaque(kind, (int) Math.min(next, Integer.MAX_VALUE));
        }
    }

    /** A cost that is too high prevents the very steals that would correct it, so it sinks while none happen. */
    void foundNothingToMove() {
        if (averages.getOpaque(STEAL) > ASSUMED_STEAL_NANOS) {
            sampleSteal(ASSUMED_STEAL_NANOS);
        }
    }

    private static int orAssumed(int average) {
        return average == UNKNOWN ? ASSUMED_TASK_NANOS : average;
    }
}
