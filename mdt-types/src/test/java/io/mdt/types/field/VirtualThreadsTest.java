package io.mdt.types.field;

import static io.mdt.core.internal.Threads.MOST_KEPT_APART;
import static io.mdt.types.testing.DataType.Feature.FIXED_SIZE;
import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.testing.VirtualThreads;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Subject;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** A thread per task must not cost a view per task for good. */
@EnabledForJreRange(min = JRE.JAVA_21)
@Tag("thorough")
class VirtualThreadsTest {
    private static final int THREADS = 1_000_000;
    private static final int THREADS_PER_WAVE = 10_000;
    /** The empty tables that an object keeps once any thread has used it. */
    private static final int TABLE_BYTES = 2_048;

    private static final long SHARED_VIEW_BYTES = 768;

    @ForEachType
    void aMillionVirtualThreadsLeaveTheirUpdatesAndNothingElse(DataType type) throws Exception {
        Subject subject = type.create();
        long bytesBefore = Memory.sizeOf(subject.object());

        List<Reference<Thread>> samples = runEachOnAVirtualThread(subject.operations()::weakUpdate);

        // No mergeAll() has run yet, so the arrival of later threads alone must have freed the early ones.
        Memory.awaitCollected(samples.subList(0, samples.size() / 2));
        assertThat(subject.exactCount()).isEqualTo(THREADS);
        Memory.awaitCollected(samples);
        if (type.has(FIXED_SIZE)) {
            // A type without weak reads has lent shared views instead, and keeps those.
            long keptBytes = type.has(LOCAL_READS) ? TABLE_BYTES : MOST_KEPT_APART * SHARED_VIEW_BYTES;
            assertThat(Memory.sizeOf(subject.object())).isLessThan(bytesBefore + keptBytes);
        } else if (subject.object() instanceof HybridQueue<?> queue) {
            assertThat(queue.strongDrainTo(new ArrayList<>(), THREADS)).isEqualTo(THREADS);
            assertThat(Memory.sizeOf(queue)).isLessThan(bytesBefore + TABLE_BYTES);
        } else if (subject.object() instanceof WorkDeque<?> deque) {
            assertThat(Stream.generate(deque::steal).takeWhile(Objects::nonNull).count())
                    .isEqualTo(THREADS);
            assertThat(Memory.sizeOf(deque)).isLessThan(bytesBefore + TABLE_BYTES);
        }
    }

    /** Returns one thread of each wave. */
    private static List<Reference<Thread>> runEachOnAVirtualThread(IntConsumer update) throws Exception {
        ThreadFactory factory = VirtualThreads.factory();
        List<Reference<Thread>> samples = new ArrayList<>();
        for (int first = 0; first < THREADS; first += THREADS_PER_WAVE) {
            List<Thread> wave = IntStream.range(first, first + THREADS_PER_WAVE)
                    .mapToObj(number -> factory.newThread(() -> update.accept(number)))
                    .toList();
            Threads.runToTheEnd(wave);
            samples.add(new WeakReference<>(wave.get(0)));
        }
        return samples;
    }
}
