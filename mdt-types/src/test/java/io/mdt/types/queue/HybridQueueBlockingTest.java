package io.mdt.types.queue;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HybridQueueBlockingTest {
    private final HybridQueue<Integer> queue = HybridQueue.create();

    @AutoClose
    private final Worker consumer = new Worker();

    @Test
    void takeAndPollFindWhatIsPendingInOtherViews() throws InterruptedException {
        HybridQueue.View<Integer> producer = queue.newView();

        producer.weakEnqueue(1);
        assertThat(queue.poll(0, SECONDS)).isEqualTo(1);
        producer.weakEnqueue(2);
        assertThat(queue.take()).isEqualTo(2);
    }

    @Test
    void aStrongEnqueueWakesAConsumerWhenThereAreNoViews() {
        CompletableFuture<Integer> taken = consumer.startUntilParked(queue::take);

        queue.strongEnqueue(1);

        assertThat(taken.join()).isEqualTo(1);
    }

    @Test
    void oneMergeWakesAsManyConsumersAsItHasElements() {
        try (Worker second = new Worker()) {
            CompletableFuture<Integer> taken = consumer.startUntilParked(queue::take);
            CompletableFuture<Integer> polled = second.startUntilParked(() -> queue.poll(Long.MAX_VALUE, DAYS));

            try (HybridQueue.View<Integer> producer = queue.newView()) {
                producer.weakEnqueue(1);
                producer.weakEnqueue(2);
            }

            assertThat(List.of(taken.join(), polled.join())).containsExactlyInAnyOrder(1, 2);
        }
    }

    @Test
    void aConsumerThatStopsWatchingTheViewsLeavesThatToTheNext() {
        HybridQueue.View<Integer> producer = queue.newView();
        try (Worker second = new Worker()) {
            CompletableFuture<Integer> givenUp = consumer.startUntilParked(queue::take);
            CompletableFuture<Integer> taken = second.startUntilParked(queue::take);
            consumer.interrupt();
            assertThatThrownBy(givenUp::join).hasCauseInstanceOf(InterruptedException.class);

            producer.weakEnqueue(1);

            assertThat(taken.join()).isEqualTo(1);
        }
    }

    @Test
    void elementsThatAFailedDrainPutsBackWakeTheConsumers() {
        queue.strongEnqueue(1);
        queue.strongEnqueue(2);
        List<CompletableFuture<Integer>> taken = new ArrayList<>();
        try (Worker second = new Worker()) {
            List<Integer> refusing = new ArrayList<>() {
                @Override
                public boolean add(Integer element) {
                    taken.add(consumer.startUntilParked(queue::take));
                    taken.add(second.startUntilParked(queue::take));
                    throw new ArithmeticException();
                }
            };

            assertThatThrownBy(() -> queue.strongDrainTo(refusing, 2)).isInstanceOf(ArithmeticException.class);

            assertThat(taken).map(CompletableFuture::join).containsExactlyInAnyOrder(1, 2);
        }
    }

    @Test
    void pollReturnsNullOnlyAfterItsTimeout() throws InterruptedException {
        queue.pull();
        long start = System.nanoTime();

        assertThat(queue.poll(30, MILLISECONDS)).isNull();

        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(30));
        assertThat(queue.poll(Long.MIN_VALUE, DAYS)).isNull();
    }

    @Test
    void anInterruptEndsTheWaitAndIsCleared() {
        for (Callable<Integer> wait : List.<Callable<Integer>>of(queue::take, () -> queue.poll(1, DAYS))) {
            CompletableFuture<Boolean> stillInterrupted = consumer.startUntilParked(() -> {
                assertThatThrownBy(wait::call).isInstanceOf(InterruptedException.class);
                return Thread.interrupted();
            });

            consumer.interrupt();

            assertThat(stillInterrupted.join()).isFalse();
        }
    }

    @Test
    void noWakeUpIsLostInALongExchange() throws InterruptedException {
        HybridQueue<Integer> replies = HybridQueue.create();
        CompletableFuture<Integer> echo = consumer.start(() -> {
            int last;
            do {
                last = queue.take();
                replies.strongEnqueue(last);
            } while (last > 0);
            return last;
        });

        for (int message = 2000; message >= 0; message--) {
            queue.strongEnqueue(message);
            assertThat(replies.take()).isEqualTo(message);
        }

        assertThat(echo.join()).isZero();
    }
}
