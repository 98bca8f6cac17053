package io.mdt.jmh.workload;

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

/** The settings that all benchmarks inherit. JMH's command line overrides them. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Threads(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Timeout(time = 1, timeUnit = TimeUnit.MINUTES)
// Without pre-touching, an allocating contender would pay for the first touch of every page of the heap. Huge
// pages, which only Linux offers, make that quick.
@Fork(
        value = 2,
        jvmArgsPrepend = {
            "-Xms1g",
            "-Xmx1g",
            "-XX:+AlwaysPreTouch",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages"
        })
public abstract class AbstractBenchmark {
    /** Fails the run if a contender has lost or repeated work. */
    static void checkTotal(String what, long expected, long actual) {
        if (actual != expected) {
            throw new IllegalStateException("wrong total of " + what + ": expected " + expected + ", found " + actual);
        }
    }

    /** Returns the numbers from 1 to {@code count}, boxed here so that no contender boxes in the measured time. */
    static Integer[] boxedNumbers(int count) {
        return IntStream.rangeClosed(1, count).boxed().toArray(Integer[]::new);
    }
}
