package io.mdt.types.soak;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/** Adds to a counter. */
final class PCounterWorkload extends Workload<PCounter, PCounter.View> {

    PCounterWorkload(MergePolicy policy) {
        super(PCounter.create(policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        add(object::weakAdd, random);
    }

    @Override
    void updateWeakly(PCounter.View view, int number, RandomGenerator random) {
        add(view::weakAdd, random);
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        add(object::strongAdd, random);
    }

    @Override
    void readExactly() {
        ledger.checkCoveredBy(object::sum);
    }

    @Override
    void takeStock() {
        ledger.found(Ledger.TOTAL, object.sum());
    }

    private void add(LongConsumer operation, RandomGenerator random) {
        long amount = random.nextInt(1, Integer.MAX_VALUE);
        operation.accept(amount);
        ledger.accepted(Ledger.TOTAL, amount);
    }
}
