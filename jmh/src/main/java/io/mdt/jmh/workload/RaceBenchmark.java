package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A whole program: workers increment a counter until they see it reach 50 million. An operation is one of these 50
 * million increments; those past the target earn nothing.
 *
 * <p>A worker that reads weakly learns of the others' increments only when it merges, so each may overshoot by one
 * merge interval. The bounded counter and the CAS loop must stop exactly at the target.
 */
public class RaceBenchmark extends AbstractProgramBenchmark {
    private static final int TARGET = 50_000_000;

    @Param({"MDT", "MDT_BOUNDED", "CAS_LOOP"})
    public Contender contender;

    @Param("4096")
    public int interval;

    /** The target. */
    @Param("" + TARGET)
    public int size;

    /** Never changes. Volatile, so that the JIT can neither fold increments nor hoist the look-up of a view. */
    private volatile boolean racing = true;

    /** A counter in a race: an increment that is refused at the target, what a worker does last, and the total. */
    private record Subject(BooleanSupplier tryIncrement, Runnable finish, LongSupplier total, long allowedOvershoot) {}

    /**
     * The secondary result: the largest overshoot of each iteration. JMH's score adds the iterations up, so the largest
     * of a run is the maximum of the result's statistics.
     */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Largest {
        public long overshoot;

        @Setup(Level.Iteration)
        public void reset() {
            overshoot = 0;
        }
    }

    @Benchmark
    @OperationsPerInvocation(TARGET)
    public void race(Largest largest) throws InterruptedException, ExecutionException {
        Subject subject = createSubject(size);
        long increments = sumOverWorkers(() -> incrementUntilRefused(subject));
        checkTotal("increments", increments, subject.total().getAsLong());
        checkOvershoot(increments - size, subject.allowedOvershoot());
        largest.overshoot = Math.max(largest.overshoot, increments - size);
    }

    static void checkOvershoot(long overshoot, long allowed) {
        if (overshoot < 0 || overshoot > allowed) {
            throw new IllegalStateException("wrong overshoot: expected 0 to " + allowed + ", found " + overshoot);
        }
    }

    private long incrementUntilRefused(Subject subject) {
        BooleanSupplier tryIncrement = subject.tryIncrement();
        long increments = 0;
        while (racing && tryIncrement.getAsBoolean()) {
            increments++;
        }
        subject.finish().run();
        return increments;
    }

    private Subject createSubject(long target) {
        MergePolicy policy = MergePolicy.every(interval);
        return switch (contender) {
            case MDT -> {
                PCounter counter = PCounter.create(policy);
                yield new Subject(
                        () -> tryWeakIncrement(counter, target),
                        counter::merge,
                        counter::sum,
                        (long) workers * interval);
            }
            case MDT_BOUNDED -> {
                BoundedCounter counter = BoundedCounter.create(target, policy);
                yield new Subject(counter::tryIncrement, counter::merge, counter::sum, 0);
            }
            case CAS_LOOP -> {
                AtomicLong counter = new AtomicLong();
                yield new Subject(
                        () -> BoundedCounterBenchmark.tryIncrement(counter, target), () -> {}, counter::get, 0);
            }
            default -> throw contender.unsupported();
        };
    }

    private static boolean tryWeakIncrement(PCounter counter, long target) {
        if (counter.weakValue() >= target) {
            return false;
        }
        counter.weakIncrement();
        return true;
    }
}
