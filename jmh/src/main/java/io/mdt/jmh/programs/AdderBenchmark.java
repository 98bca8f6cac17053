package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.types.counter.MergingLongAdder;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A pool's workers increment one adder, in a program that differs by one word. An operation is one increment. */
public class AdderBenchmark extends AbstractProgramBenchmark {
    static final String ADDER = "MDT adder";
    static final int INCREMENTS = 4_000_000;

    @Param({ADDER, "LongAdder"})
    public String contender;

    /** The increments in a round. */
    @Param("" + INCREMENTS)
    public int size;

    /** A worker also reads the sum after so many increments, unless this is zero. */
    @Param({"0", "100"})
    public int perSum;

    /** Never changes. Volatile, so that the JIT cannot hoist the look-up of a cell out of the loop. */
    private volatile LongAdder adder = new LongAdder();

    static LongAdder create(String contender) {
        return switch (contender) {
            case ADDER -> new MergingLongAdder();
            case "LongAdder" -> new LongAdder();
            default -> throw unknown(contender);
        };
    }

    @Setup
    public void createAdder() {
        adder = create(contender);
    }

    @Benchmark
    @OperationsPerInvocation(INCREMENTS)
    public void increment() throws InterruptedException, ExecutionException {
        checkTotal("increments", sumOverWorkers(worker -> incrementAndRead(size / workers)), adder.sumThenReset());
    }

    /** Returns the increments that it made, and stops early if a sum lacks any of them. */
    private long incrementAndRead(int increments) {
        int made = 0;
        do {
            int next = perSum == 0 ? increments : Math.min(increments, made + perSum);
            for (; made < next; made++) {
                adder.increment();
            }
        } while (made < increments && adder.sum() >= made);
        checkTotal("increments before a sum fell short", increments, made);
        return made;
    }
}
