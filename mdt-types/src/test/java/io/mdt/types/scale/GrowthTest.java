package io.mdt.types.scale;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Subject;
import io.mdt.types.value.MergeableValue;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Ten times the job takes about ten times the work. Work is counted in bytes allocated and in calls of user code, since
 * a test cannot trust a clock. Each job runs on a small stack, which recursion over the data would overflow.
 */
class GrowthTest {
    private static final long SMALL_STACK_BYTES = 256 * 1024;
    /** Ten, and some room for logarithms and for arrays that double. Quadratic growth would be a hundred. */
    private static final int MOST_GROWTH = 20;
    /** What a job may allocate whatever its size, to load classes for instance. */
    private static final long FIXED_BYTES = 1 << 20;

    private final AtomicLong calls = new AtomicLong();

    @ForEachType
    @Tag("thorough")
    void tenMillionUpdatesCostTenTimesOneMillion(DataType type) throws Exception {
        assertGrowsLinearly(1_000_000, updates -> {
            Subject subject = type.create(MergePolicy.every(4096));
            subject.operations().weakUpdates(0, updates);
            assertThat(subject.exactCount()).isEqualTo(updates);
        });
    }

    @ForEachType
    void oneForeignMergeTakesAnyNumberOfUpdates(DataType type) throws Exception {
        assertGrowsLinearly(100_000, updates -> {
            Subject subject = type.create();
            subject.operations().weakUpdates(0, updates);
            assertThat(subject.exactCount()).isEqualTo(updates);
        });
    }

    @ForEachType
    void tenThousandViewsCostTenTimesOneThousand(DataType type) throws Exception {
        assertGrowsLinearly(1_000, count -> {
            Subject subject = type.create();
            List<Subject.View> views = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                views.add(subject.newView());
                views.get(i).operations().weakUpdate(i);
            }
            assertThat(subject.exactCount()).isEqualTo(count);
            views.forEach(view -> view.view().close());
            assertThat(subject.exactCount()).isEqualTo(count);
        });
    }

    @Test
    void manyViewsCanAddTheSameElementsWithoutSeeingEachOther() throws Exception {
        assertGrowsLinearly(1_000, views -> {
            OrSet<Integer> set = OrSet.create(this::countedCompare);
            for (int i = 0; i < views; i++) {
                IntStream.range(0, 10).forEach(set.newView()::weakAdd);
            }
            assertThat(set.snapshot()).hasSize(10);
        });
    }

    @Test
    void twoViewsCanAddOverlappingRanges() throws Exception {
        assertGrowsLinearly(20_000, size -> {
            OrSet<Integer> set = OrSet.create(this::countedCompare);
            IntStream.range(size, 2 * size).forEach(set.newView()::weakAdd);
            IntStream.range(0, 2 * size).forEach(set.newView()::weakAdd);
            assertThat(set.snapshot()).hasSize(2 * size);
        });
    }

    @Test
    void aSetViewCanPullAndReadAfterEveryUpdateWithoutMerging() throws Exception {
        assertGrowsLinearly(5_000, size -> {
            OrSet<Integer> set = OrSet.create(this::countedCompare);
            for (int i = 1; i <= size; i++) {
                set.strongAdd(-i);
                set.weakAdd(i);
                set.pull();
                assertThat(set.weakContains(i) && set.weakContains(-i)).isTrue();
            }
        });
    }

    @Test
    void aBagStaysUsableWhenAllHashCodesCollide() throws Exception {
        assertGrowsLinearly(5_000, size -> {
            AddOnlyBag<Colliding> bag = AddOnlyBag.create(MergePolicy.every(256));
            for (int i = 0; i < size; i++) {
                bag.weakAdd(new Colliding(i, calls));
                assertThat(bag.weakCount(new Colliding(i / 2, calls))).isEqualTo(1);
            }
        });
    }

    @Test
    void aCounterMapViewCanMergeOftenWhileEveryKeyIsNew() throws Exception {
        assertGrowsLinearly(20_000, size -> {
            CounterMap<Integer> map = CounterMap.create(MergePolicy.every(16));
            IntStream.range(0, size).forEach(map::weakIncrement);
            assertThat(map.snapshotThenReset()).hasSize(size);
        });
    }

    @Test
    void anExactReadOfAValueReplaysOnlyWhatIsStillPending() throws Exception {
        assertGrowsLinearly(5_000, size -> {
            MergeableValue<Long> value = MergeableValue.create(0L);
            for (int i = 1; i <= size; i++) {
                value.weakUpdate(count -> {
                    calls.incrementAndGet();
                    return count + 1;
                });
                assertThat(value.snapshot()).isEqualTo(i);
            }
        });
    }

    @Test
    void aThiefCanEmptyADeepStackOneElementAtATime() throws Exception {
        assertGrowsLinearly(50_000, size -> {
            WorkDeque<Integer> deque = WorkDeque.create();
            IntStream.range(0, size).forEach(deque.newView()::push);
            assertThat(Stream.generate(deque::steal).takeWhile(Objects::nonNull).count())
                    .isEqualTo(size);
        });
    }

    private record Colliding(int id, AtomicLong calls) implements Comparable<Colliding> {
        @Override
        public int compareTo(Colliding other) {
            calls.incrementAndGet();
            return Integer.compare(id, other.id);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Colliding colliding && compareTo(colliding) == 0;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    private record Work(long bytes, long calls) {}

    private int countedCompare(int left, int right) {
        calls.incrementAndGet();
        return Integer.compare(left, right);
    }

    private void assertGrowsLinearly(int size, IntConsumer job) throws InterruptedException, ExecutionException {
        Work small = measure(job, size);
        Work large = measure(job, 10 * size);

        assertThat(large.bytes()).as("bytes allocated").isLessThanOrEqualTo(MOST_GROWTH * small.bytes() + FIXED_BYTES);
        assertThat(large.calls()).as("calls of user code").isLessThanOrEqualTo(MOST_GROWTH * small.calls());
    }

    private Work measure(IntConsumer job, int size) throws InterruptedException, ExecutionException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        FutureTask<Work> task = new FutureTask<>(() -> {
            job.accept(size);
            return new Work(threads.getCurrentThreadAllocatedBytes(), calls.getAndSet(0));
        });
        new Thread(null, task, "small stack", SMALL_STACK_BYTES).start();
        return task.get();
    }
}
