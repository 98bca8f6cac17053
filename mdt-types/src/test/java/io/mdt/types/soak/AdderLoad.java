package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.Cells;
import io.mdt.types.counter.MergingLongAdder;
import java.util.random.RandomGenerator;

/** Adds amounts of both signs to an adder that is reset again and again, and whose cells pass from thread to thread. */
final class AdderLoad implements Load {
    private final MergingLongAdder adder = new MergingLongAdder();
    private final Ledger ledger = new Ledger();

    @Override
    public void step(int number, RandomGenerator random) {
        if (random.nextInt(20) == 0) {
            Cells.claimIn(adder);
        }
        long amount = random.nextInt();
        adder.add(amount);
        ledger.accepted(Ledger.TOTAL, amount);
    }

    @Override
    public void interfere(RandomGenerator random) {
        ledger.found(Ledger.TOTAL, adder.sumThenReset());
    }

    @Override
    public void audit() {
        ledger.found(Ledger.TOTAL, adder.sum());
        assertThat(ledger.discrepancies()).as("discrepancies in an adder").isEmpty();
    }
}
