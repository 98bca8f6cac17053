package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.replaying;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Whatever the bytes, a replay ends, allocates little, and fails only with an error that has a position. */
class LogFuzzTest {
    /** Not a speed limit: it turns a hang into a failure. */
    private static final Duration HANG = Duration.ofMinutes(1);
    /** A quarter of the longest value that a log may claim. */
    private static final long MAX_ALLOCATED_BYTES = 4 << 20;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final byte[] LOG = firstLog();
    private static final byte[] CONTENTS = contentsOf(LOG);

    @Example
    void everyTruncationIsCutShort() {
        for (int length = 0; length < LOG.length; length++) {
            assertThat(failureOf(Arrays.copyOf(LOG, length))).hasMessageContaining("cut short");
        }
    }

    @Property(seed = "1", tries = 100)
    void aFlippedBitIsNoticed(@ForAll("logPositions") int position, @ForAll @IntRange(max = 7) int bit) {
        byte[] damaged = LOG.clone();
        damaged[position] ^= (byte) (1 << bit);
        assertThat(failureOf(damaged)).hasMessageMatching(".*(not a schedule log|has version|is damaged).*");
    }

    @Property(seed = "2", tries = 50)
    void randomBytesAreRefusedWithOrWithoutAHeader(@ForAll @Size(max = 64) byte[] bytes, @ForAll boolean header) {
        assertThat(failureOf(header ? concatenate(Logs.framed(), bytes) : bytes))
                .isNotNull();
    }

    @Property(seed = "3", tries = 100)
    void soundFramesAroundRandomContentsAreRefused(
            @ForAll("contentPositions") int kept, @ForAll @Size(max = 32) byte[] bytes) {
        assertThat(failureOf(Logs.framed(Arrays.copyOf(CONTENTS, Math.min(kept, CONTENTS.length - 8)), bytes)))
                .isNotNull();
    }

    /** Such a log may well be that of another run, so it need not fail. */
    @Property(seed = "4", tries = 150)
    void soundFramesAroundAlteredEventsReplayOrAreRefused(
            @ForAll("contentPositions") int position, @ForAll byte value) {
        byte[] altered = CONTENTS.clone();
        altered[position] = value;
        failureOf(Logs.framed(altered));
    }

    @Example
    void aValueThatClaimsTheGreatestLengthAllocatesOnlyWhatArrives() {
        byte[] claim = {2, 0x77, 0, 0, (byte) 0x80, (byte) 0x80, (byte) 0x80, 0x08};
        assertThat(failureOf(Logs.framed(claim))).hasMessageContaining("cut short");
    }

    @Provide
    Arbitrary<Integer> logPositions() {
        return positionsIn(LOG);
    }

    @Provide
    Arbitrary<Integer> contentPositions() {
        return positionsIn(CONTENTS);
    }

    private static Arbitrary<Integer> positionsIn(byte[] bytes) {
        return Arbitraries.integers().between(0, bytes.length - 1).withDistribution(RandomDistribution.uniform());
    }

    /** Replays a log, and checks all that holds for any. The thread that starts a run is the one that reads. */
    private static Throwable failureOf(byte[] log) {
        return assertTimeoutPreemptively(HANG, () -> {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            Throwable failure = catchThrowable(() -> VersionOne.replay(replaying(log)));
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED_BYTES);
            if (failure != null) {
                assertThat(failure).isInstanceOf(ScheduleException.class).hasMessageFindingMatch("(byte|event) \\d+");
            }
            return failure;
        });
    }

    /** Replaying it also loads the classes, which would count as allocation later. */
    private static byte[] firstLog() {
        byte[] logs = VersionOne.logs();
        ByteArrayInputStream in = new ByteArrayInputStream(logs);
        VersionOne.replay(Schedule.replaying(in));
        assertThat(catchThrowable(() -> VersionOne.replay(replaying(new byte[0]))))
                .isNotNull();
        return Arrays.copyOf(logs, logs.length - in.available());
    }

    private static byte[] contentsOf(byte[] log) {
        ByteArrayOutputStream contents = new ByteArrayOutputStream();
        int frame = Logs.HEADER_BYTES;
        while (frame < log.length) {
            int length = ByteBuffer.wrap(log).getInt(frame);
            contents.write(log, frame + 2 * Integer.BYTES, length);
            frame += length + 3 * Integer.BYTES;
        }
        return contents.toByteArray();
    }

    private static byte[] concatenate(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
