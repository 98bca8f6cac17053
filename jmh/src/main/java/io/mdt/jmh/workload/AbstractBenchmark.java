package io.mdt.jmh.workload;

import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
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
    private static final int MAX_OBJECTS = 1024;

    /** If 1, the JVM first runs a {@link MixedProgram}, so that code which types share is not compiled for one alone. */
    @Param("0")
    public int mixed;

    /** A field, so that its objects stay alive during the measurement. */
    private @Nullable MixedProgram mixedProgram;

    @Setup
    public void runMixedProgram() {
        if (mixed != 0) {
            mixedProgram = new MixedProgram();
            mixedProgram.run();
        }
    }

    /** Creates objects to be used in turn. Their number is a power of two, so that a mask picks the next one. */
    static <T> T[] createObjects(int objects, Supplier<T> newObject, IntFunction<T[]> newArray) {
        if (Integer.bitCount(objects) != 1 || objects < 0 || objects > MAX_OBJECTS) {
            throw new IllegalArgumentException("objects must be a power of two up to " + MAX_OBJECTS + ": " + objects);
        }
        return Stream.generate(newObject).limit(objects).toArray(newArray);
    }

    /** Fails the run if a contender has lost or repeated work. */
    protected static void checkTotal(String what, long expected, long actual) {
        if (actual != expected) {
            throw new IllegalStateException("wrong total of " + what + ": expected " + expected + ", found " + actual);
        }
    }

    /** Returns the numbers from 1 to {@code count}, boxed here so that no contender boxes in the measured time. */
    static Integer[] boxedNumbers(int count) {
        return IntStream.rangeClosed(1, count).boxed().toArray(Integer[]::new);
    }
}
