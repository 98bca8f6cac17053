package io.mdt.types.counter;

/** Spares other packages' tests the thousands of updates that earn a thread a cell. */
public final class Cells {
    private Cells() {}

    public static void claimIn(MergingLongAdder adder) {
        adder.claimCell();
    }
}
