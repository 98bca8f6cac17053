package io.mdt.jmh.ordered;

import io.mdt.types.counter.PNCounter;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** A list that never changes, and a total. Each request walks the list, and then adds to the total or reads it. */
record CountedList(Shard list, LongConsumer add, LongSupplier read, LongSupplier sumThenReset) implements StateMachine {
    /** Returns one whose writes may run in parallel, if the counter is merged before each read. */
    static CountedList withCounter(Shard list, PNCounter total) {
        return new CountedList(list, total::weakAdd, total::strongValue, total::sumThenReset);
    }

    /** Returns one whose writes conflict with each other. */
    static CountedList withPlainTotal(Shard list) {
        PlainTotal total = new PlainTotal();
        return new CountedList(list, total::add, total::read, total::sumThenReset);
    }

    @Override
    public long apply(LogEntry entry) {
        int found = list.valueOf(entry.key());
        if (entry.access().writes()) {
            add.accept(entry.value());
            return found;
        }
        return found + read.getAsLong();
    }

    @Override
    public long hashThenReset() {
        return sumThenReset.getAsLong();
    }

    private static final class PlainTotal {
        /** Changed by writes. The scheduler orders it. */
        private long total;

        void add(long amount) {
            total += amount;
        }

        long read() {
            return total;
        }

        long sumThenReset() {
            long sum = total;
            total = 0;
            return sum;
        }
    }
}
