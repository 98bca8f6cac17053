package io.mdt.types.field;

import static io.mdt.types.testing.DataType.Feature.FIXED_SIZE;
import static io.mdt.types.testing.DataType.Feature.SHARED_VIEWS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.testing.VirtualThreads;
import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.counter.PCounter;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Subject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Memory follows the cores, however many threads a server has. */
class ServerMemoryTest {
    private static final MergePolicy SHARED = MergePolicy.manual().withSharedViews();
    private static final int THREADS = 200;
    private static final int ROUNDS = 10;
    private static final int WAVES = 100;
    private static final int THREADS_PER_WAVE = 10_000;

    /** Four views, each with its own table or array. */
    private static final int BYTES_PER_CORE = 4 * 1_024;

    @Test
    void aThousandCountersOnSharedViewsTakeAtMostTwoMegabytes() {
        List<PCounter> counters =
                Stream.generate(() -> PCounter.create(SHARED)).limit(1_000).toList();

        assertThat(bytesOnceAPoolHasUsed(counters, PCounter::weakIncrement)).isLessThanOrEqualTo(2_000_000);
        assertThat(counters).map(PCounter::sum).containsOnly((long) THREADS * ROUNDS);
    }

    @Test
    void aThousandAddersTakeAtMostOneMegabyte() {
        List<MergingLongAdder> adders =
                Stream.generate(MergingLongAdder::new).limit(1_000).toList();

        assertThat(bytesOnceAPoolHasUsed(adders, MergingLongAdder::increment)).isLessThanOrEqualTo(1_000_000);
        assertThat(adders).map(MergingLongAdder::sum).containsOnly((long) THREADS * ROUNDS);
    }

    @ForEachType(with = {SHARED_VIEWS, FIXED_SIZE})
    @EnabledForJreRange(min = JRE.JAVA_21)
    @Tag("thorough")
    void aMillionVirtualThreadsLeaveNothingInSharedViews(DataType type) throws Exception {
        Subject subject = type.create(SHARED);

        runOnAMillionVirtualThreads(() -> subject.operations().weakUpdate(0));

        assertThat(Memory.sizeOf(subject.object()))
                .as("before any merge")
                .isLessThan((long) BYTES_PER_CORE * Runtime.getRuntime().availableProcessors());
        assertThat(subject.exactCount()).isEqualTo(WAVES * THREADS_PER_WAVE);
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    @Tag("thorough")
    void aMillionVirtualThreadsLeaveNothingInAnAdder() throws Exception {
        MergingLongAdder adder = new MergingLongAdder();

        runOnAMillionVirtualThreads(adder::increment);

        assertThat(Memory.sizeOf(adder))
                .isLessThan((long) BYTES_PER_CORE * Runtime.getRuntime().availableProcessors());
        assertThat(adder.sum()).isEqualTo(WAVES * THREADS_PER_WAVE);
    }

    private static <T> long bytesOnceAPoolHasUsed(List<T> objects, Consumer<T> update) {
        Runnable work = () -> {
            for (int round = 0; round < ROUNDS; round++) {
                objects.forEach(update);
            }
        };
        try (Crowd pool = Crowd.of(THREADS)) {
            pool.workers().stream()
                    .map(worker -> worker.start(Executors.callable(work)))
                    .toList()
                    .forEach(CompletableFuture::join);
            return Memory.sizeOf(objects);
        }
    }

    private static void runOnAMillionVirtualThreads(Runnable work) throws Exception {
        ThreadFactory factory = VirtualThreads.factory();
        for (int wave = 0; wave < WAVES; wave++) {
            Threads.runToTheEnd(Stream.generate(() -> factory.newThread(work))
                    .limit(THREADS_PER_WAVE)
                    .toList());
        }
    }
}
