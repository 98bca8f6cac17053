package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.testing.OwnJvm;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.Accumulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing runs for an idle object or a waiting thread, and both still notice the next update. */
class IdlenessTest {
    private static final int MOST_PARKS_PER_SECOND = 20;

    @AutoClose
    private final Worker waiter = new Worker();

    private final Thread waitingThread = waiter.call(Thread::currentThread);

    @Test
    void theTimerLeavesIdleObjectsOfEveryTypeAlone() throws Exception {
        assertThat(OwnJvm.run(IdleObjects.class)).contains("the timer has ended", "all later updates were merged");
    }

    @ForEachType(with = {DataType.Feature.LOCAL_READS, DataType.Feature.STRONG_UPDATES})
    void aViewThatOnlyReadsSeesEachStrongUpdateHoweverLongItWasIdle(DataType type) throws InterruptedException {
        Subject subject = type.create(MergePolicy.within(Duration.ofMillis(2)));
        for (int update = 0; update < 4; update++) {
            assertThat(subject.operations().weakCount()).isEqualTo(update);
            Thread.sleep(4L * update);
            subject.operations().strongUpdate(update);
            int expected = update + 1;
            Await.until(() -> subject.operations().weakCount() == expected);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aConsumerSleepsBesideIdleViewsUntilOneOfThemEnqueues(QueueKind kind) throws InterruptedException {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        HybridQueue.View<Integer> producer = queue.newView();
        CompletableFuture<Integer> taken = waiter.startUntilParked(queue::take);

        assertThat(Meters.parksPerSecond(List.of(waitingThread))).isLessThan(MOST_PARKS_PER_SECOND);

        producer.weakEnqueue(7);
        assertThat(taken.join()).isEqualTo(7);
    }

    /** A consumer that leaves with an element must hand the watch over the views to one that stays. */
    @ParameterizedTest
    @EnumSource
    void eachOfSeveralSleepingConsumersGetsALaterWeakEnqueue(QueueKind kind) {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        try (Crowd crowd = Crowd.of(8)) {
            List<CompletableFuture<Integer>> takes = crowd.workers().stream()
                    .map(consumer -> consumer.startUntilParked(queue::take))
                    .toList();
            for (int element = 1; element <= takes.size(); element++) {
                queue.weakEnqueue(element);
                int expected = element;
                Await.until(
                        () -> takes.stream().filter(CompletableFuture::isDone).count() == expected);
            }
            assertThat(takes).map(CompletableFuture::join).containsExactlyInAnyOrder(1, 2, 3, 4, 5, 6, 7, 8);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anExactReadSleepsWhileAnUpdateBlocksAndKeepsItsInterrupt(boolean interrupted) throws InterruptedException {
        Accumulator<List<String>> names = Accumulator.create(ArrayList::new, List::addAll);
        CompletableFuture<String> name = new CompletableFuture<>();
        Callable<List<Object>> read = () -> {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            return List.of(names.snapshot(), Thread.interrupted());
        };
        try (Worker blocked = new Worker()) {
            CompletableFuture<Boolean> update = blocked.startUntilParked(() -> {
                names.weakUpdate(list -> list.add(name.join()));
                return true;
            });
            CompletableFuture<List<Object>> result = waiter.startUntilParked(read);
            double parks = Meters.parksPerSecond(List.of(waitingThread));
            name.complete("late");

            assertThat(parks).isLessThan(250);
            assertThat(result.join()).containsExactly(List.of("late"), interrupted);
            assertThat(update.join()).isTrue();
        }
    }
}
