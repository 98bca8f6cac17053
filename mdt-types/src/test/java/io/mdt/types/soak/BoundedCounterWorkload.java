package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.BoundedCounter;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;

/** Adds to a counter whose limit is reached late in the round. */
final class BoundedCounterWorkload extends Workload<BoundedCounter, BoundedCounter.View> {
    private static final int MAX_AMOUNT = 1_000;
    private static final long LIMIT = (long) Round.UPDATES * MAX_AMOUNT / 60;

    BoundedCounterWorkload(MergePolicy policy) {
        super(BoundedCounter.create(LIMIT, policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        add(object::tryAdd, random);
    }

    @Override
    void updateWeakly(BoundedCounter.View view, int number, RandomGenerator random) {
        add(view::tryAdd, random);
    }

    @Override
    void readExactly() {
        ledger.checkCoveredBy(object::sum);
    }

    @Override
    void takeStock() {
        assertThat(object.sum()).isLessThanOrEqualTo(LIMIT);
        ledger.found(Ledger.TOTAL, object.sum());
    }

    private void add(LongPredicate operation, RandomGenerator random) {
        long amount = random.nextInt(1, MAX_AMOUNT);
        if (operation.test(amount)) {
            ledger.accepted(Ledger.TOTAL, amount);
        }
    }
}
