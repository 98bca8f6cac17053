package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * Sets what an object accepted against what was found in it. A collection has an account for each element, and a vote
 * one for each candidate. A counter has only {@link #TOTAL}, so it gets random amounts, which are unlikely to hide a
 * lost update behind a doubled one.
 */
final class Ledger {
    static final int TOTAL = 0;

    private final AtomicLongArray missing = new AtomicLongArray(Round.UPDATES);
    private final LongAdder acceptedInAll = new LongAdder();

    /** Records an update, after the call that made it has returned. */
    void accepted(int account, long amount) {
        missing.addAndGet(account, amount);
        acceptedInAll.add(amount);
    }

    void found(int account, long amount) {
        missing.addAndGet(account, -amount);
    }

    void found(int element) {
        found(element, 1);
    }

    /** Records the result of a removal, which is null if it found nothing. */
    void foundIfPresent(Integer element) {
        if (element != null) {
            found(element);
        }
    }

    /** For objects that only grow: checks that an exact read holds all that was accepted before it. */
    void checkCoveredBy(LongSupplier exactRead) {
        long before = acceptedInAll.sum();
        assertThat(exactRead.getAsLong()).as("an exact read").isGreaterThanOrEqualTo(before);
    }

    List<String> discrepancies() {
        return IntStream.range(0, missing.length())
                .filter(account -> missing.get(account) != 0)
                .mapToObj(this::describe)
                .toList();
    }

    private String describe(int account) {
        long amount = missing.get(account);
        return "account " + account + " has " + Math.abs(amount) + (amount > 0 ? " too few" : " too many");
    }
}
