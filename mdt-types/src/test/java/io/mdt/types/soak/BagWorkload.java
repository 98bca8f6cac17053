package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import java.util.random.RandomGenerator;

/** Adds to a bag, and looks up what it added. */
class BagWorkload extends Workload<AddOnlyBag<Integer>, AddOnlyBag.View<Integer>> {

    BagWorkload(MergePolicy policy) {
        super(AddOnlyBag.create(policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        object.weakAdd(number);
        ledger.accepted(number, 1);
    }

    @Override
    void updateWeakly(AddOnlyBag.View<Integer> view, int number, RandomGenerator random) {
        view.weakAdd(number);
        ledger.accepted(number, 1);
        assertThat(view.weakCount(number)).isOne();
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        object.strongAdd(number);
        ledger.accepted(number, 1);
        assertThat(object.strongCount(number)).isOne();
    }

    @Override
    void readExactly() {
        ledger.checkCoveredBy(() -> object.snapshot().size());
    }

    @Override
    void takeStock() {
        object.snapshot().forEach(ledger::found);
    }
}
