package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.set.OrSet;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;

/** Adds to a set and removes half of it again, so that an add applied twice can bring an element back. */
final class SetWorkload extends Workload<OrSet<Integer>, OrSet.View<Integer>> {

    SetWorkload(MergePolicy policy) {
        super(OrSet.create(policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        addAndPerhapsRemove(object::weakAdd, object::weakRemove, number);
    }

    @Override
    void updateWeakly(OrSet.View<Integer> view, int number, RandomGenerator random) {
        addAndPerhapsRemove(view::weakAdd, view::weakRemove, number);
        assertThat(view.weakContains(number)).isEqualTo(stays(number));
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        addAndPerhapsRemove(object::strongAdd, object::strongRemove, number);
    }

    @Override
    void readExactly() {
        ledger.checkCoveredBy(
                () -> object.snapshot().stream().filter(SetWorkload::stays).count());
    }

    @Override
    void takeStock() {
        object.snapshot().forEach(ledger::found);
    }

    private void addAndPerhapsRemove(IntConsumer add, IntConsumer remove, int element) {
        add.accept(element);
        if (stays(element)) {
            ledger.accepted(element, 1);
        } else {
            remove.accept(element);
        }
    }

    private static boolean stays(int element) {
        return element % 2 == 0;
    }
}
