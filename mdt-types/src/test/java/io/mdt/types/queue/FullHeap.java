package io.mdt.types.queue;

import io.mdt.testing.OwnJvm;
import java.io.IOException;
import java.util.stream.Stream;

/** Fills the heap of a program that runs in a JVM of its own. */
final class FullHeap {
    private static Object[] ballast;

    private FullHeap() {}

    /** Returns what the program printed. The flags make its heap small, and usable to the last byte. */
    static String run(Class<?> program, String... moreFlags) throws IOException, InterruptedException {
        Stream<String> flags = Stream.of(
                "-Xmx16m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0", "-XX:TieredStopAtLevel=1");
        return OwnJvm.run(program, Stream.concat(flags, Stream.of(moreFlags)).toArray(String[]::new));
    }

    static void fill() {
        for (int length = 16_384; length > 0; length /= 2) {
            try {
                while (true) {
                    Object[] piece = new Object[length];
                    piece[0] = ballast;
                    ballast = piece;
                }
            } catch (OutOfMemoryError full) {
                // Smaller pieces fill what is left.
            }
        }
    }

    static void release() {
        ballast = null;
    }
}
