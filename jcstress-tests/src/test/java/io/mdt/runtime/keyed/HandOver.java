package io.mdt.runtime.keyed;

import java.util.List;

/**
 * A key's home lane, with the steps that its owner and a thief take on it, in batches of one task. Each task of the key
 * appends its number and its worker to a plain field, so an overlap or a stale read loses an entry.
 */
final class HandOver {
    private static final String KEY = "key";
    /** No task is ever timed, so every key without a penalty is worth moving. */
    private static final Costs COSTS = new Costs();

    private final Lane home = new Lane(0, COSTS, 1);
    private final Lane away = new Lane(1, COSTS, 1);
    private final Batch ownersBatch = new Batch();
    private final Batch thiefsBatch = new Batch();
    private final Haul haul = new Haul();
    private final AbandonedKeys abandoned = new AbandonedKeys();

    private final TaskOptions options;

    private int otherKeys;
    /** Nothing orders it but the hand-over of the key. */
    private String log = "";

    HandOver() {
        this(TaskOptions.DEFAULT);
    }

    HandOver(TaskOptions options) {
        this.options = options;
    }

    void submit(int number) {
        home.inbox.offer(new Task(KEY, 0, options, () -> log += number));
    }

    void submitToAnotherKey() {
        otherKeys++;
        home.inbox.offer(new Task(otherKeys, otherKeys, options, () -> {}));
    }

    /** Gives the owner a convoy, of which it has started nothing. */
    void formConvoy() {
        if (!home.next(ownersBatch) || ownersBatch.convoy == null) {
            throw new IllegalStateException("no convoy has formed");
        }
    }

    void workAtHome() {
        while (ownersBatch.convoy != null || home.next(ownersBatch)) {
            if (ownersBatch.convoy == null) {
                run(ownersBatch, "H");
            } else {
                run(ownersBatch.convoy);
                ownersBatch.convoy = null;
            }
        }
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

    /** The key, if it is in a convoy, leads it. */
    private void run(Convoy convoy) {
        boolean isKey = KEY.equals(convoy.front.key);
        for (Runnable body = convoy.tryStartNext(); body != null; body = convoy.tryStartNext()) {
            body.run();
            if (isKey) {
                log += "H";
            }
            isKey = false;
        }
    }

    private void run(Batch batch, String place) {
        batch.key.first().claim().run();
        if (KEY.equals(batch.key.key)) {
            log += place;
        }
    }
}
