package io.mdt.runtime.keyed;

/**
 * What workers learn from timing a sample of their tasks: how long each kind takes, roughly what time it is, and so who
 * is stalled. Everyone reads these for each task, so only a large change is written. The arrays are read and written
 * without order: they decide only who runs a key, and a start that is seen late makes its worker look stalled.
 */
final class Timings {
    private static final int ASSUMED_NANOS = 10_000;
    private static final long TICK_NANOS = 250_000;
    private static final long STALL_NANOS = 1_000_000;
    /** A kind is a hash of the task's class, so that no class is kept alive. */
    private static final int KINDS = 256;
    /** A sample counts for this fraction of the average, and at most as this multiple of it: it may include a pause. */
    private static final int SMOOTHING = 8;

    /** The executor's age in nanoseconds, as of a recent sample. It stands still while no task ends. */
    volatile long now;

    private final long origin = System.nanoTime();
    private final int[] averageNanos = new int[KINDS];
    private final long[] batchStarts;

    Timings(int workers) {
        batchStarts = new long[workers];
    }

    static int kindOf(Runnable body) {
        Object work = body instanceof Call<?> call ? call.work : body;
        return work == null ? 0 : work.getClass().hashCode() & (KINDS - 1);
    }

    int expectedNanos(int kind) {
        int average = averageNanos[kind];
        return average == 0 ? ASSUMED_NANOS : average;
    }

    void sample(int kind, long start, long end) {
        int average = averageNanos[kind];
        long sample = Math.max(SMOOTHING, Math.min(end - start, (long) SMOOTHING * expectedNanos(kind)));
        long next = average == 0 ? sample : average + (sample - average) / SMOOTHING;
        if (Math.abs(next - average) > average / (4 * SMOOTHING)) {
            averageNanos[kind] = (int) Math.min(next, Integer.MAX_VALUE);
        }
        if (end - origin - now > TICK_NANOS) {
            now = end - origin;
        }
    }

    void noteBatchStart(int worker) {
        if (batchStarts[worker] != now) {
            batchStarts[worker] = now;
        }
    }

    boolean isStalled(int worker) {
        return now - batchStarts[worker] > STALL_NANOS;
    }
}
