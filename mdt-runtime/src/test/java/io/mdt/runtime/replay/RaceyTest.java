package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.inBackground;
import static io.mdt.runtime.replay.Programs.replaying;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.replay.Racey.Delays;
import io.mdt.runtime.replay.Racey.Result;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RaceyTest {
    @Test
    void variesWhenItRunsFreely() {
        List<Long> hashes = IntStream.range(0, Racey.THREADS)
                .mapToObj(seed -> Racey.run(Schedule.recording(OutputStream.nullOutputStream()), withLeader(seed)))
                .map(Result::hash)
                .toList();
        assertThat(hashes).doesNotHaveDuplicates();
    }

    @Test
    void isTheSameByLogicalTimeWhateverTheDelays() {
        Result first = Racey.run(Schedule.deterministic(), (thread, step) -> {});
        for (int seed = 0; seed < 200; seed++) {
            assertThat(Racey.run(Schedule.deterministic(), Delays.seeded(seed)))
                    .as("seed %d", seed)
                    .isEqualTo(first);
        }
    }

    @Test
    void isReproducedFromItsLogWhateverTheDelays() {
        for (int seed = 0; seed < 20; seed++) {
            ByteArrayOutputStream log = new ByteArrayOutputStream();
            Result recorded = Racey.run(Schedule.recording(log), withLeader(seed));
            assertThat(Racey.run(replaying(log.toByteArray()), Delays.seeded(~seed)))
                    .as("seed %d", seed)
                    .isEqualTo(recorded);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 1024})
    void isReproducedLiveThroughAPipe(int pipeBytes) throws Exception {
        try (PipedInputStream in = new PipedInputStream(pipeBytes);
                PipedOutputStream out = new PipedOutputStream(in)) {
            Future<Result> recorded = inBackground(() -> Racey.run(Schedule.recording(out), withLeader(pipeBytes)));
            assertThat(Racey.run(Schedule.replaying(in), Delays.seeded(0))).isEqualTo(recorded.get());
        }
    }

    /** Seeded delays, of which the first last until the thread that the seed picks has had the first section. */
    private static Delays withLeader(int seed) {
        CountDownLatch led = new CountDownLatch(1);
        Delays others = Delays.seeded(seed);
        return (thread, step) -> {
            if (step > 0) {
                led.countDown();
            } else if (thread != seed % Racey.THREADS) {
                led.await();
            }
            others.before(thread, step);
        };
    }
}
