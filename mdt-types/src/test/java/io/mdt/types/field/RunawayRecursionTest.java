package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.mdt.testing.OwnJvm;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A {@code StackOverflowError} that is caught leaves no guard or lock held, and loses no update that returned. */
class RunawayRecursionTest {
    /** In the interpreter every call takes a frame, so every call can be the one that overflows. */
    @TestFactory
    Stream<DynamicTest> interpretedCodeLeavesNothingHeld() throws Exception {
        return verdictsWith("-Xint");
    }

    /** Compiled frames have other sizes, so the call that releases may need more stack than the one that took. */
    @TestFactory
    Stream<DynamicTest> compiledCodeLeavesNothingHeld() throws Exception {
        return verdictsWith("-XX:TieredStopAtLevel=1");
    }

    /**
     * The library is still interpreted in a JVM whose JDK is compiled. An atomic instruction then needs next to no stack,
     * so taking a guard succeeds where any call after it overflows, the one that releases included.
     */
    @TestFactory
    Stream<DynamicTest> coldCodeInAWarmJvmLeavesNothingHeld() throws Exception {
        return verdictsWith(
                "-XX:TieredStopAtLevel=1",
                "-Xbatch",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=exclude,io.mdt.*::*");
    }

    private static Stream<DynamicTest> verdictsWith(String... mode) throws Exception {
        Stream<String> flags = Stream.of(
                "-XX:+UseSerialGC",
                "-XX:MaxJavaStackTraceDepth=8",
                "-D" + Job.PATIENCE_PROPERTY + "=" + Job.PATIENCE.toSeconds());
        String output = OwnJvm.run(
                RunawayRecursion.class, Stream.concat(Stream.of(mode), flags).toArray(String[]::new));
        return RunawayRecursion.cases().stream().map(each -> {
            String prefix = each.name() + RunawayRecursion.SEPARATOR;
            return dynamicTest(
                    each.name(),
                    () -> assertThat(output.lines().filter(line -> line.startsWith(prefix)))
                            .containsExactly(prefix + RunawayRecursion.FINE));
        });
    }
}
