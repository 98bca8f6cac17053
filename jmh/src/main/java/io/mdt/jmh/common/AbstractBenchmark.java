package io.mdt.jmh.common;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Timeout;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The settings that all benchmarks inherit. JMH's command line overrides them.
 *
 * <p>A benchmark is one job, and its parameter {@code contender} lists all who can do it. A name that starts with
 * {@link #MDT} is ours. One that ends with {@link #CEILING} does less than the job, and shows what is possible at best.
 * All others are rivals, and a row of a report is judged against the fastest of them.
 *
 * <p>All contenders run the same loop. Merges happen inside the measured time, and our types are called on the object
 * unless the name says otherwise. Each benchmark checks its result, so that lost work fails the run and cannot look fast.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Threads(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Timeout(time = 1, timeUnit = TimeUnit.MINUTES)
// Without pre-touching, an allocating contender would pay for the first touch of every page of the heap. Huge
// pages, which only Linux offers, make that quick. JMH and JCTools use Unsafe, of which each fork would warn.
@Fork(
        value = 2,
        jvmArgsPrepend = {
            "-Xms1g",
            "-Xmx1g",
            "-XX:+AlwaysPreTouch",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            "--sun-misc-unsafe-memory-access=allow"
        })
public abstract class AbstractBenchmark {
    public static final String MDT = "MDT";
    public static final String CEILING = "(ceiling)";

    /** Returns the failure for a contender that a benchmark does not list. */
    public static IllegalArgumentException unknown(String contender) {
        return new IllegalArgumentException("contender does not take part in this benchmark: " + contender);
    }

    /** Fails the run if a contender has lost or repeated work. */
    public static void checkTotal(String what, long expected, long actual) {
        if (actual != expected) {
            throw new IllegalStateException("wrong total of " + what + ": expected " + expected + ", found " + actual);
        }
    }

    /** Returns the numbers from 1 to {@code count}, boxed here so that no contender boxes in the measured time. */
    protected static Integer[] boxedNumbers(int count) {
        return IntStream.rangeClosed(1, count).boxed().toArray(Integer[]::new);
    }
}
