package io.mdt.types.soak;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import java.util.function.ObjLongConsumer;
import java.util.random.RandomGenerator;

/** Adds amounts of both signs to a few frequent keys and many rare ones, in a map that is reset again and again. */
final class CounterMapWorkload extends Workload<CounterMap<Integer>, CounterMap.View<Integer>> {
    private static final int FREQUENT_KEYS = 10;

    CounterMapWorkload(MergePolicy policy) {
        super(CounterMap.create(policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        add(object::weakAdd, number, random);
    }

    @Override
    void updateWeakly(CounterMap.View<Integer> view, int number, RandomGenerator random) {
        add(view::weakAdd, number, random);
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        add(object::strongAdd, number, random);
    }

    @Override
    void readExactly() {
        ledger.found(0, object.remove(0));
        object.snapshotThenReset().forEach(ledger::found);
    }

    @Override
    void takeStock() {
        object.snapshot().forEach(ledger::found);
    }

    private void add(ObjLongConsumer<Integer> operation, int number, RandomGenerator random) {
        int key = random.nextBoolean() ? number : random.nextInt(FREQUENT_KEYS);
        long amount = random.nextInt();
        operation.accept(key, amount);
        ledger.accepted(key, amount);
    }
}
