package io.mdt.types.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;

/**
 * Merges in a full heap, and frees a little more memory after each failure, so that the merge fails at one allocation
 * after another until it succeeds. It runs in a JVM of its own, and prints how many merges failed.
 */
final class MergeWithoutMemory {
    private static final int MERGED = 20;
    private static final int ALL = 60;

    private static Ballast ballast;

    private enum Merger {
        OWNER,
        FOREIGN,
        AFTER_DEATH
    }

    private record Ballast(Ballast next, Object weight) {}

    private MergeWithoutMemory() {}

    public static void main(String[] args) {
        int failures = 0;
        for (DataType type : DataType.values()) {
            for (Merger merger : Merger.values()) {
                // The first round has memory, and loads the classes that the second one could not.
                merge(type, merger, false);
                failures += merge(type, merger, true);
            }
        }
        System.out.println("failed merges: " + failures);
    }

    private static int merge(DataType type, Merger merger, boolean fullHeap) {
        Subject subject = type.create();
        Subject.View view = subject.newView();
        Worker.runAndDie(() -> subject.operations().weakUpdates(0, MERGED));
        subject.object().mergeAll();
        if (merger == Merger.AFTER_DEATH) {
            Worker.runAndDie(() -> subject.operations().weakUpdates(MERGED, ALL));
        } else {
            view.operations().weakUpdates(MERGED, ALL);
        }
        Runnable merge = merger == Merger.OWNER ? view.view()::merge : subject.object()::mergeAll;

        if (fullHeap) {
            fillHeap();
        }
        int failures = 0;
        while (!succeeds(merge)) {
            failures++;
            ballast = ballast.next();
        }
        ballast = null;

        assertThat(subject.mergedCount()).as("%s, %s: merged", type, merger).isEqualTo(ALL);
        assertThat(view.view().hasPending()).as("%s, %s: pending", type, merger).isFalse();
        assertThat(subject.exactCount()).as("%s, %s: exact", type, merger).isEqualTo(ALL);
        return failures;
    }

    private static boolean succeeds(Runnable merge) {
        try {
            merge.run();
            return true;
        } catch (OutOfMemoryError expected) {
            return false;
        }
    }

    /** Ends with many small pieces, which are the first to be freed. */
    private static void fillHeap() {
        addBallast(8192);
        ballast = ballast.next();
        addBallast(1);
    }

    private static void addBallast(int longsPerPiece) {
        try {
            while (true) {
                ballast = new Ballast(ballast, new long[longsPerPiece]);
            }
        } catch (OutOfMemoryError full) {
            // That was the aim.
        }
    }
}
