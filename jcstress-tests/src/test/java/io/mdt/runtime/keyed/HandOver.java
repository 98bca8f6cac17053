package io.mdt.runtime.keyed;

import java.util.List;

/**
 * A key's home lane, with the steps that its owner and a thief take on it, in batches of one task. Each task of the key
 * appends its number and its worker to a plain field, so an overlap or a stale read loses an entry.
 */
final class HandOver {
    private static final String KEY = "key";
    /** No task is ever timed, so every key is worth moving. */
    private static final Costs UNTIMED = new Costs();

    private static final Costs BRIEF = costsOfBriefTasks();

    private final Lane home;
    private final Lane away;
    private final Batch ownersBatch = new Batch();
    private final Batch thiefsBatch = new Batch();
    private final Haul haul = new Haul();
    private final AbandonedKeys abandoned = new AbandonedKeys();

    /** Nothing orders it but the hand-over of the key. */
    private String log = "";

    HandOver() {
        this(UNTIMED, 1);
    }

    private HandOver(Costs costs, int batchLimit) {
        home = new Lane(0, costs, batchLimit, () -> 0);
        away = new Lane(1, costs, batchLimit, () -> 0);
    }

    /** Its tasks go round the key's queue, unless a thief sorts them. Its batches are of two tasks. */
    static HandOver ofBriefTasks() {
        return new HandOver(BRIEF, 2);
    }

    private static Costs costsOfBriefTasks() {
        Costs costs = new Costs();
        costs.sampleTask(Costs.kindOf(new HandOver().task(0)), 0);
        return costs;
    }

    void submit(int number) {
        home.inbox.offer(new Task(KEY, 0, TaskOptions.DEFAULT, task(number)));
    }

    private Runnable task(int number) {
        return () -> log += number;
    }

    /** Submits a brief task of another key, which logs nothing. */
    void submitToAnotherKey() {
        home.inbox.offer(new Task("another", 1, TaskOptions.DEFAULT, new HandOver().task(0)));
    }

    /** Gives the owner a convoy, of which it has started nothing. */
    void formConvoy() {
        if (!home.next(ownersBatch) || ownersBatch.convoy == null) {
            throw new IllegalStateException("no convoy has formed");
        }
    }

    void workAtHome() {
        do {
            if (ownersBatch.convoy != null) {
                run(ownersBatch.convoy);
            } else if (ownersBatch.key != null) {
                run(ownersBatch, "H");
            }
        } while (home.next(ownersBatch));
    }

    /** The second attempt comes so much later that the thief sorts the inbox, unless the owner has moved. */
    boolean steal() {
        return home.steal(haul, 0) || home.steal(haul, Integer.MAX_VALUE);
    }

    /** Runs the stolen keys until they have no tasks left. */
    void workAway() {
        away.adopt(haul.keys);
        haul.clear();
        while (away.next(thiefsBatch)) {
            KeyQueue key = thiefsBatch.key;
            run(thiefsBatch, "A");
            thiefsBatch.key = null;
            if (!abandoned.tryAdd(key) && home.endBatch(key)) {
                away.adopt(List.of(key));
            }
        }
        abandoned.forget();
    }

    /** Closes the home lane, and returns whether it remembers no key. */
    boolean isFinished() {
        home.close(null);
        return home.isFinished();
    }

    /** Returns the number of each task that ran, followed by H if it ran at home and by A if away. */
    String log() {
        return log;
    }

    private void run(Convoy convoy) {
        for (Runnable body = convoy.tryStartNext(); body != null; body = convoy.tryStartNext()) {
            run(body, convoy.lastStarted, "H");
        }
    }

    private void run(Batch batch, String place) {
        Task task = batch.key.first();
        run(task.claim(), task, place);
        if (batch.size == 2) {
            run(task.next.claim(), task.next, place);
        }
    }

    private void run(Runnable body, Task task, String place) {
        body.run();
        if (KEY.equals(task.key)) {
            log += place;
        }
    }
}
