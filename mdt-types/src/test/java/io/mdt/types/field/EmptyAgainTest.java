package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Subject;
import io.mdt.types.value.MergeableValue;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An object that is empty again holds next to no memory, whatever it once held and though its views stay open. */
class EmptyAgainTest {
    private static final int MANY = 50_000;

    /** Less than half an array of references to that many elements. */
    private static final long FEW_BYTES = MANY;

    private static final MergePolicy TIMED = MergePolicy.within(Duration.ofMillis(2));

    @ForEachType
    void whatADeadThreadHeldIsCollectedBeforeItsViewIsMerged(DataType type) throws InterruptedException {
        Subject subject = type.create();
        List<Function<Runnable, Thread>> holders = List.of(Thread::new, work -> new Thread() {
            @Override
            public void run() {
                work.run();
            }
        });
        for (int number = 0; number < holders.size(); number++) {
            Await.collected(updateOnAThreadThatHoldsABuffer(subject, number, holders.get(number)));
        }

        assertThat(subject.exactCount()).isEqualTo(holders.size());
    }

    @ParameterizedTest
    @EnumSource
    void aDrainedQueueIsSmall(QueueKind kind) {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        HybridQueue.View<Integer> view = queue.newView();
        int accepted = (int) IntStream.range(0, MANY).filter(view::weakEnqueue).count();

        assertThat(queue.asBlockingQueue().drainTo(new ArrayList<>())).isEqualTo(accepted);
        assertThat(Memory.sizeOf(queue)).isLessThan(FEW_BYTES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEmptiedDequeIsSmallAndStillWorks(boolean stolen) {
        WorkDeque<Integer> deque = WorkDeque.create();
        WorkDeque.View<Integer> view = deque.newView();
        Supplier<Integer> take = stolen ? deque::steal : view::pop;
        IntStream.range(0, MANY).forEach(view::push);

        assertThat(Stream.generate(take).takeWhile(Objects::nonNull).count()).isEqualTo(MANY);
        assertThat(Memory.sizeOf(deque)).isLessThan(FEW_BYTES);
        view.push(7);
        assertThat(take.get()).isEqualTo(7);
    }

    @Test
    void aMapWhoseOwnViewHasCountedEveryKeyDownIsSmall() {
        CounterMap<Integer> map = CounterMap.create();
        CounterMap.View<Integer> view = map.newView();
        for (int amount : List.of(1, -1)) {
            IntStream.range(0, MANY).forEach(key -> view.weakAdd(key, amount));
            view.merge();
        }

        assertThat(Memory.sizeOf(map)).isLessThan(FEW_BYTES);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMapOfGaugesThatIsOnlyScrapedLetsGoOfTheKeysAtZero(boolean loweredByAnotherView) {
        CounterMap<Object> map = CounterMap.create();
        CounterMap.View<Object> raising = map.newView();
        CounterMap.View<Object> lowering = loweredByAnotherView ? map.newView() : raising;
        List<Reference<Object>> keys = new ArrayList<>();
        for (int number = 0; number < MANY; number++) {
            Object key = new Object();
            raising.weakAdd(key, 1);
            lowering.weakAdd(key, -1);
            keys.add(new WeakReference<>(key));
        }

        assertThat(map.snapshot()).isEmpty();
        Memory.awaitCollected(keys);
        raising.weakIncrement("later");
        assertThat(map.snapshot()).containsOnlyKeys("later");
    }

    @Test
    void readingAbsentKeysLeavesAMapSmall() {
        CounterMap<Integer> map = CounterMap.create(MergePolicy.every(4096));
        CounterMap.View<Integer> view = map.newView();

        assertThat(IntStream.range(0, MANY).mapToLong(view::weakCount).sum()).isZero();
        assertThat(Memory.sizeOf(map)).isLessThan(FEW_BYTES);
    }

    @Test
    void aViewThatOnlyReadsDoesNotCollectKeysThatComeAndGo() {
        CounterMap<Integer> map = CounterMap.create(MergePolicy.every(4096));
        CounterMap.View<Integer> reader = map.newView();
        for (int key = 0; key < MANY; key++) {
            map.strongAdd(key, 1);
            assertThat(reader.weakCount(key)).isEqualTo(1);
            map.strongAdd(key, -1);
        }

        // The view may know two thousand keys, and the global view keep one thousand at zero.
        assertThat(Memory.sizeOf(map)).isLessThan(10 * FEW_BYTES);
    }

    @Test
    void anIdleViewOfATimedValueLetsGoOfItsOldSnapshot() {
        MergeableValue<Object> value = MergeableValue.create(new Object(), TIMED);
        MergeableValue.View<Object> idle = value.newView();
        Reference<Object> old = new WeakReference<>(idle.weakRead());

        value.strongUpdate(state -> "empty");

        Await.collected(old);
        assertThat(idle.weakRead()).isEqualTo("empty");
    }

    /** Without pulls, the view's own state would hold all that it ever added, whatever others have taken since. */
    @Test
    void aViewOfATimedValueThatOnlyUpdatesBuildsOnWhatOthersDid() {
        MergeableValue<Integer> value = MergeableValue.create(0, (base, mine, global) -> global + mine - base, TIMED);
        MergeableValue.View<Integer> adder = value.newView();
        adder.weakUpdate(count -> count + 1);
        value.strongUpdate(count -> count - 1_000_000_000);
        int[] seen = {0};

        Await.until(() -> {
            for (int update = 0; update < 1_000; update++) {
                adder.weakUpdate(count -> seen[0] = count + 1);
            }
            return seen[0] < 0;
        });

        assertThat(value.snapshot()).isEqualTo(seen[0]);
    }

    private static Reference<byte[]> updateOnAThreadThatHoldsABuffer(
            Subject subject, int number, Function<Runnable, Thread> newThread) throws InterruptedException {
        byte[] buffer = new byte[1 << 20];
        Threads.runToTheEnd(List.of(newThread.apply(() -> subject.operations().weakUpdate(number + buffer[0]))));
        return new WeakReference<>(buffer);
    }
}
