package io.mdt.jmh.thesis;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.jmh.counter.BoundedCounterBenchmark;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/**
 * A whole program: workers increment a counter until they see it reach 10 million. An operation is one of these 10
 * million increments; those past the target earn nothing.
 *
 * <p>A worker that reads weakly learns of the others' increments only when it merges, so each may overshoot by one
 * merge interval. The bounded counter and the CAS loop must stop exactly at the target.
 */
public class RaceBenchmark extends AbstractProgramBenchmark {
    private static final int TARGET = 10_000_000;

    @Param({MDT, "MDT bounded", "CAS loop"})
    public String contender;

    @Param("4096")
    public int interval;

    /** The target. */
    @Param("" + TARGET)
    public int size;

    /** Never changes. Volatile, so that the JIT can neither fold increments nor hoist the look-up of a view. */
    private volatile boolean racing = true;

    /** A counter in a race: an increment that is refused at the target, what a worker does last, and the total. */
    private record Subject(BooleanSupplier tryIncrement, Runnable finish, LongSupplier total, long allowedOvershoot) {}

    @Benchmark
    @OperationsPerInvocation(TARGET)
    public void race() throws InterruptedException, ExecutionException {
        Subject subject = createSubject(size);
        long increments = sumOverWorkers(worker -> incrementUntilRefused(subject));
        checkTotal("increments", increments, subject.total().getAsLong());
        checkOvershoot(increments - size, subject.allowedOvershoot());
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
            case "MDT bounded" -> {
                BoundedCounter counter = BoundedCounter.create(target, policy);
                yield new Subject(counter::tryIncrement, counter::merge, counter::sum, 0);
            }
            case "CAS loop" -> {
                AtomicLong counter = new AtomicLong();
                yield new Subject(
                        () -> BoundedCounterBenchmark.tryIncrement(counter, target), () -> {}, counter::get, 0);
            }
            default -> throw unknown(contender);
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
