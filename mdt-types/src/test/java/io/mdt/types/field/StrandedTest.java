package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a thread leaves in its view when it stops, updates or reserved room, is not out of reach. */
class StrandedTest {
    private static final MergePolicy NEVER_REACHED = MergePolicy.every(1_000);

    @AutoClose
    private final Worker parked = new Worker();

    @ForEachType
    void anExactReadHasTheUpdatesThatFellShortOfTheCount(DataType type) {
        Subject subject = type.create(NEVER_REACHED);

        updateAndStop(subject);

        assertThat(subject.mergedCount()).isZero();
        assertThat(subject.exactCount()).isEqualTo(20);
    }

    @ForEachType
    void underWithinAStrongReadHasThemToo(DataType type) {
        Subject subject = type.create(NEVER_REACHED.orWithin(Duration.ofMillis(5)));

        updateAndStop(subject);

        Await.until(() -> subject.mergedCount() == 20);
        assertThat(subject.exactCount()).isEqualTo(20);
    }

    @ForEachType
    void eachUpdateLandsOnceWhenCloseRacesWithMergeAll(DataType type) {
        Subject subject = type.create();
        AtomicInteger numbers = new AtomicInteger();

        Race.against(subject.object()::mergeAll, thread -> {
            for (int round = 0; round < 5_000; round++) {
                Subject.View closing = round % 2 == 0 ? subject.local() : subject.newView();
                int first = numbers.getAndAdd(3);
                closing.operations().weakUpdates(first, first + 3);
                closing.view().close();
            }
        });

        assertThat(subject.exactCount()).isEqualTo(Race.THREADS * 5_000 * 3);
    }

    @Test
    void parkedThreadsKeepNoRoomOfABoundedCounter() {
        BoundedCounter counter = BoundedCounter.create(1_000);
        try (Crowd crowd = Crowd.of(20)) {
            crowd.runOnEach(() -> assertThat(counter.tryIncrement()).isTrue());

            long granted = IntStream.range(0, 1_000)
                    .filter(attempt -> counter.tryIncrement())
                    .count();

            assertThat(granted).isEqualTo(980);
            crowd.runOnEach(() -> assertThat(counter.tryIncrement()).isFalse());
            assertThat(counter.sum()).isEqualTo(1_000);
        }
    }

    @Test
    void parkedThreadsKeepNoRoomOfABoundedQueue() {
        HybridQueue<Integer> queue = HybridQueue.bounded(1_000);
        try (Crowd crowd = Crowd.of(20)) {
            crowd.runOnEach(() -> assertThat(queue.weakEnqueue(-1)).isTrue());

            long accepted = IntStream.range(0, 1_000).filter(queue::weakEnqueue).count();

            assertThat(accepted).isEqualTo(980);
            crowd.runOnEach(() -> assertThat(queue.weakEnqueue(-1)).isFalse());
            assertThat(queue.mergedSize()).isEqualTo(1_000);
        }
    }

    @Test
    void aThiefGetsAllTheWorkOfParkedAndDeadThreads() {
        WorkDeque<Integer> deque = WorkDeque.create(NEVER_REACHED);
        parked.run(() -> IntStream.range(0, 10).forEach(deque::push));
        Worker.runAndDie(() -> IntStream.range(10, 20).forEach(deque::push));

        assertThat(Stream.generate(deque::steal).takeWhile(Objects::nonNull))
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, 20).boxed().toList());
        assertThat(parked.call(deque::pop)).isNull();
    }

    /** One thread makes ten updates and parks, and another makes ten and ends. */
    private void updateAndStop(Subject subject) {
        parked.run(() -> subject.operations().weakUpdates(0, 10));
        Worker.runAndDie(() -> subject.operations().weakUpdates(10, 20));
    }
}
