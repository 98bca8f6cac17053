package io.mdt.types.field;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Merges long lists with {@code addAll} in a heap that has no room for their copy, and prints what is left later. */
final class ListsInAFullHeap {
    private static final int ELEMENTS = 100_000;

    /** Far less than an array of the elements takes, and more than all else in a merge does. */
    private static final int PIECE_BYTES = 32_768;

    private static final List<byte[]> BALLAST = new ArrayList<>(1_000);

    private ListsInAFullHeap() {}

    public static void main(String[] args) {
        for (MergePolicy policy :
                List.of(MergePolicy.manual(), MergePolicy.manual().withSharedViews())) {
            Accumulator<List<String>> accumulator = Accumulator.create(ArrayList::new, List::addAll, policy);
            check(
                    "Accumulator, " + policy,
                    () -> accumulator.weakUpdate(list -> list.add("element")),
                    () -> accumulator.snapshot().size());
            AccumulatorMap<String, List<String>> map = AccumulatorMap.create(ArrayList::new, List::addAll, policy);
            check(
                    "AccumulatorMap, " + policy,
                    () -> map.weakUpdate("key", list -> list.add("element")),
                    () -> map.snapshot().get("key").size());
        }
    }

    private static void check(String name, Runnable add, IntSupplier size) {
        add.run();
        int added = size.getAsInt();
        for (; added < ELEMENTS; added++) {
            add.run();
        }
        boolean failed = false;
        fillTheHeap();
        try {
            added = size.getAsInt();
        } catch (OutOfMemoryError full) {
            failed = true;
        }
        BALLAST.clear();
        System.out.println(name + ": failed " + failed + ", left " + size.getAsInt() + " of " + added);
    }

    private static void fillTheHeap() {
        try {
            while (true) {
                BALLAST.add(new byte[PIECE_BYTES]);
            }
        } catch (OutOfMemoryError full) {
            BALLAST.remove(BALLAST.size() - 1);
        }
    }
}
