package io.mdt.jmh.keyed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;

/**
 * The submissions of JMH's thread, and its wait for their end. Only a few tasks, such as the last of each key, report
 * an <em>ending</em>, so the rest share no counter.
 */
final class Round {
    private final List<Submission> submissions = new ArrayList<>();
    private final Phaser endings = new Phaser();

    private record Submission(Executor executor, Runnable task) {}

    void add(Executor executor, Runnable task) {
        submissions.add(new Submission(executor, task));
    }

    /** Returns what one task must run in each round. What it did before happens-before the return of {@link #run}. */
    Runnable newEnding() {
        endings.register();
        return endings::arrive;
    }

    /** Returns a task that runs {@code task}, and then a new ending. */
    Runnable withEnding(Runnable task) {
        Runnable ending = newEnding();
        return () -> {
            task.run();
            ending.run();
        };
    }

    /** Submits the tasks in the order in which they were added, and parks until every ending has run. */
    void run() throws InterruptedException {
        int phase = endings.getPhase();
        for (Submission submission : submissions) {
            submission.executor().execute(submission.task());
        }
        endings.awaitAdvanceInterruptibly(phase);
    }
}
