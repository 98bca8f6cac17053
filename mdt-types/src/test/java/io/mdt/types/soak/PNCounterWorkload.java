package io.mdt.types.soak;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PNCounter;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/** Adds amounts of both signs to a counter that is reset again and again. */
final class PNCounterWorkload extends Workload<PNCounter, PNCounter.View> {

    PNCounterWorkload(MergePolicy policy) {
        super(PNCounter.create(policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        add(object::weakAdd, random);
    }

    @Override
    void updateWeakly(PNCounter.View view, int number, RandomGenerator random) {
        add(view::weakAdd, random);
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        add(object::strongAdd, random);
    }

    @Override
    void readExactly() {
        ledger.found(Ledger.TOTAL, object.sumThenReset());
    }

    @Override
    void takeStock() {
        ledger.found(Ledger.TOTAL, object.sum());
    }

    private void add(LongConsumer operation, RandomGenerator random) {
        long amount = random.nextInt();
        operation.accept(amount);
        ledger.accepted(Ledger.TOTAL, amount);
    }
}
