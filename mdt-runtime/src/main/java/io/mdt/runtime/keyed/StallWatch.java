package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

/** Tells thieves whether a lane's owner has stopped getting on while keys wait. Guarded by that lane's lock. */
final class StallWatch {
    private static final long STALL_NANOS = MICROSECONDS.toNanos(50);
    /** A worker that stalls in light tasks has most likely just lost its processor, and is back within a time slice. */
    private static final long TIME_SLICE_NANOS = MILLISECONDS.toNanos(5);

    /** So many stalls in a row mean that the tasks are slower than they were taken to be. */
    private static final int TELLING_STALLS = 2;
    /** An owner that takes more steps between two stalls is fast whenever it has a processor. */
    static final int MOST_STEPS_BETWEEN_STALLS = 1024;

    /** Counts the owner's batches, and the tasks of the convoys that it has ended. */
    private long steps;

    private boolean inLightTurn;
    private boolean seenWaiting;
    private long seenWaitingAt;
    private long seenSteps;
    private boolean seenStalled;
    private boolean seenStalledInLightTurn;
    /** How many waits in a row, before the present one, thieves saw grow into a stall in a light turn. */
    private int earlierStalls;

    void ownerMoved(int tasksOfConvoy) {
        steps += 1 + tasksOfConvoy;
    }

    /** An owner without a turn counts as in a light one: it has been woken, and only waits for a processor. */
    void turnStarted(boolean light) {
        inLightTurn = light;
    }

    /** Takes what a thief sees: whether any key waits, and how far the owner is in its convoy. */
    void observe(long now, boolean keysWait, int progress) {
        long newSteps = steps + progress - seenSteps;
        if (!seenWaiting || newSteps != 0) {
            boolean inARow = seenStalledInLightTurn && newSteps <= MOST_STEPS_BETWEEN_STALLS;
            earlierStalls = inARow ? Math.min(earlierStalls + 1, TELLING_STALLS) : 0;
            seenWaiting = keysWait;
            seenWaitingAt = now;
            seenSteps += newSteps;
        }
        seenStalled = seenWaiting && now - seenWaitingAt > STALL_NANOS;
        seenStalledInLightTurn = seenStalled && inLightTurn;
    }

    /** If so, a thief sorts the inbox in the owner's place. */
    boolean isStalled() {
        return seenStalled;
    }

    /** If so, the waiting keys are worth moving whatever they weigh. */
    boolean needsRescue(long now, boolean urgentKeyWaits) {
        boolean likelyPreempted =
                inLightTurn && earlierStalls < TELLING_STALLS && now - seenWaitingAt <= TIME_SLICE_NANOS;
        return seenStalled && (urgentKeyWaits || !likelyPreempted);
    }
}
