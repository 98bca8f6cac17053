package io.mdt.cluster;

import java.util.function.BiConsumer;

/** The updates to one name that no batch holds yet. All its methods are called under the {@link Outbox}'s lock. */
interface Tally {
    String name();

    /** Hands over each pending amount with its key, so that it is pending no longer. */
    void drainTo(BiConsumer<String, Long> batch);

    /** Says that the database has counted all that was drained. */
    void noteDelivered();

    long pendingAmount(String key);

    /** Returns how many keys have updates that are pending, or drained and not yet delivered. */
    long waitingKeys();
}
