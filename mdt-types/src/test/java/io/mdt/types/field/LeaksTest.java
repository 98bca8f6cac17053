package io.mdt.types.field;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Memory;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.MergeableValue;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Neither a thread that lives on nor an object holds on to what the program has dropped. */
class LeaksTest {
    private static final int OBJECTS = 1_000_000;
    /** Half of the smallest thing that could be left behind for each object. */
    private static final long TOLERATED_BYTES = 8L * OBJECTS;

    @AutoClose
    private final Worker longLived = new Worker();

    @ForEachType
    @Tag("thorough")
    void aMillionDroppedObjectsLeaveTheHeapFlat(DataType type) {
        assertHeapStaysFlat(number -> type.create());
    }

    @Test
    @Tag("thorough")
    void theyDoSoWhileTheTimerHasThemScheduledToo() {
        DataType[] types = DataType.values();
        MergePolicy policy = MergePolicy.within(Duration.ofDays(1));

        assertHeapStaysFlat(number -> types[number % types.length].create(policy));
    }

    @ParameterizedTest
    @EnumSource
    void aDequeuedElementIsCollectedWhileItsProducerAndItsNeighbourRemain(Removal removal) throws Exception {
        for (QueueKind kind : QueueKind.values()) {
            assertHeadIsCollected(kind.create(MergePolicy.manual()), removal);
        }
    }

    @Test
    void poppedAndStolenElementsAreCollectedWhileTheirProducerAndTheirNeighboursRemain() {
        WorkDeque<Object> deque = WorkDeque.create();
        longLived.run(
                () -> List.of(new Object(), "shared", "kept", new Object()).forEach(deque::push));

        Await.collected(new WeakReference<>(deque.steal()));
        Await.collected(longLived.call(() -> new WeakReference<>(deque.pop())));

        assertThat(deque.size()).isEqualTo(2);
    }

    @Test
    void anUpdateOfAValueIsCollectedOnceItIsMergedWhileItsThreadIdles() {
        MergeableValue<Integer> value = MergeableValue.create(0);
        Reference<Object> captured = longLived.call(() -> {
            int[] amount = {7};
            value.weakUpdate(sum -> sum + amount[0]);
            return new WeakReference<>(amount);
        });

        value.mergeAll();

        Await.collected(captured);
        assertThat(value.strongRead()).isEqualTo(7);
    }

    private void assertHeadIsCollected(HybridQueue<Object> queue, Removal removal) throws InterruptedException {
        for (Consumer<Object> enqueue : List.<Consumer<Object>>of(queue::weakEnqueue, queue::strongEnqueue)) {
            longLived.run(() -> {
                enqueue.accept(new Object());
                enqueue.accept("behind it");
            });
            queue.mergeAll();

            Reference<Object> dequeued = new WeakReference<>(removal.removeHead(queue));

            Await.collected(dequeued);
            assertThat(queue.strongDequeue()).isEqualTo("behind it");
        }
    }

    private void assertHeapStaysFlat(IntFunction<Subject> create) {
        List<Reference<Object>> samples = new ArrayList<>();
        long bytesBefore = Memory.liveHeapBytes();

        longLived.run(() -> {
            for (int number = 0; number < OBJECTS; number++) {
                Subject subject = create.apply(number);
                subject.operations().weakUpdate(number);
                if (number % 1_000 == 999) {
                    samples.add(new WeakReference<>(subject.object().local()));
                    samples.add(new WeakReference<>(subject.object()));
                }
            }
        });

        Memory.awaitCollected(samples);
        Await.until(() -> Memory.liveHeapBytes() < bytesBefore + TOLERATED_BYTES);
    }

    enum Removal {
        STRONG_DEQUEUE,
        MERGE_AND_DEQUEUE,
        TAKE,
        POLL,
        DRAIN,
        REMOVE_OBJECT;

        Object removeHead(HybridQueue<Object> queue) throws InterruptedException {
            return switch (this) {
                case STRONG_DEQUEUE -> queue.strongDequeue();
                case MERGE_AND_DEQUEUE -> queue.mergeAndDequeue();
                case TAKE -> queue.take();
                case POLL -> queue.poll(1, DAYS);
                case DRAIN -> {
                    List<Object> target = new ArrayList<>();
                    queue.strongDrainTo(target, 1);
                    yield target.get(0);
                }
                case REMOVE_OBJECT -> {
                    Object head = queue.asBlockingQueue().element();
                    assertThat(queue.asBlockingQueue().remove(head)).isTrue();
                    yield head;
                }
            };
        }
    }
}
