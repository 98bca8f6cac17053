package io.mdt.jmh.programs;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.jmh.counter.CounterWeakBenchmark;
import io.mdt.types.counter.PCounter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jctools.counters.Counter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Each worker builds a hash table of its own, far larger than the caches, and all count their rows in one counter. An
 * operation is one row.
 *
 * <p>In one table the latest row of a bucket wins, as in a compressor's index. Building it only stores, and a locked
 * instruction must wait for those stores. The other is chained, as in a hash join, and waits for its own loads anyway.
 */
public class TableBuildBenchmark extends AbstractProgramBenchmark {
    private static final int ROWS = 4_000_000;
    private static final int BUCKETS_PER_ROW = 4;
    private static final int NO_ROW = -1;

    @Param({MDT, "LongAdder", "JCTools striped counter"})
    public String contender;

    /** The rows of all workers together. */
    @Param("" + ROWS)
    public int size;

    /** If 1, each row is linked to the one that its bucket held before. */
    @Param({"0", "1"})
    public int chained;

    private List<Table> tables;
    private Runnable increment = () -> {};
    private LongSupplier total = () -> 0;
    private long rowsInserted;

    /** For each bucket its latest row, and for each row the one before it in its bucket. */
    private static final class Table {
        private final int[] buckets;
        private final int[] previous;

        Table(int rows) {
            buckets = new int[BUCKETS_PER_ROW * rows];
            previous = new int[rows];
        }

        long build(boolean chained, Runnable countRow) {
            for (int row = 0; row < previous.length; row++) {
                int bucket = bucketOf(row);
                if (chained) {
                    previous[row] = buckets[bucket];
                }
                buckets[bucket] = row;
                countRow.run();
            }
            return previous.length;
        }

        /** Returns whether a row is in its bucket's chain or, without chains, was there before a later one. */
        boolean accountsFor(int row, boolean chained) {
            int found = buckets[bucketOf(row)];
            while (chained && found > row) {
                found = previous[found];
            }
            return found == row || (found > row && bucketOf(found) == bucketOf(row));
        }

        private int bucketOf(int row) {
            return (int) (((keyOf(row) >>> Integer.SIZE) * buckets.length) >>> Integer.SIZE);
        }

        private static long keyOf(int row) {
            long mixed = row * 0x9E3779B97F4A7C15L;
            return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
        }
    }

    @Setup
    public void setUp() {
        tables = Stream.generate(() -> new Table(size / workers)).limit(workers).toList();
        switch (contender) {
            case MDT -> {
                PCounter counter = PCounter.create(MergePolicy.every(4096));
                countBy(counter::weakIncrement, counter::sum);
            }
            case "LongAdder" -> {
                LongAdder counter = new LongAdder();
                countBy(counter::increment, counter::sum);
            }
            case "JCTools striped counter" -> {
                Counter counter = CounterWeakBenchmark.newStripedCounter(workers);
                countBy(counter::inc, counter::get);
            }
            default -> throw unknown(contender);
        }
    }

    @Setup(Level.Invocation)
    public void emptyTables() {
        tables.forEach(table -> Arrays.fill(table.buckets, NO_ROW));
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public void build() throws InterruptedException, ExecutionException {
        rowsInserted += sumOverWorkers(worker -> tables.get(worker).build(chained != 0, increment));
        checkTotal("counted rows", rowsInserted, total.getAsLong());
    }

    @TearDown
    public void checkTables() {
        for (Table table : tables) {
            IntStream rows = IntStream.range(0, size / workers);
            checkTotal(
                    "rows in a table",
                    size / workers,
                    rows.filter(row -> table.accountsFor(row, chained != 0)).count());
        }
    }

    private void countBy(Runnable increment, LongSupplier total) {
        this.increment = increment;
        this.total = total;
    }
}
