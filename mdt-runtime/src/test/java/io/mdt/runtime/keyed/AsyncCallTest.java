package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.counter.CounterMap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AsyncCallTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final CompletableFuture<String> stage = new CompletableFuture<>();
    private final RuntimeException failure = new IllegalStateException("planned");

    @ParameterizedTest
    @EnumSource
    void keyWaitsForTheStageAndTheWorkerDoesNot(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(1).balancing(balancing));
        Blocker start = fixture.block(pool, "start");
        CompletableFuture<String> call = pool.callAsync("key", () -> stage);
        CompletableFuture<Boolean> sameBatch = pool.call("key", call::isDone);
        start.release();

        assertThat(pool.call("other", () -> "ran").join()).isEqualTo("ran");
        CompletableFuture<Boolean> later = pool.call("key", sameBatch::isDone);
        fixture.awaitAllParked();
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(3, 0, List.of(2L)));

        stage.complete("result");

        assertThat(call.join()).isEqualTo("result");
        assertThat(sameBatch.join()).isTrue();
        assertThat(later.join()).isTrue();
        pool.close();
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(5, 0, List.of(0L)));
    }

    @Test
    void everyKindOfFailureGoesToTheFutureAndFreesTheKey() {
        KeyedExecutor pool = fixture.start(1);
        CompletableFuture<String> failedStage = pool.callAsync("key", () -> stage);
        CompletableFuture<String> failedSupplier = pool.callAsync("key", () -> {
            throw failure;
        });
        CompletableFuture<String> noStage = pool.callAsync("key", () -> null);
        CompletableFuture<String> brokenStage = pool.callAsync("key", () -> new CompletableFuture<String>() {
            @Override
            public CompletableFuture<String> whenComplete(BiConsumer<? super String, ? super Throwable> action) {
                throw failure;
            }
        });
        SOON.until(() -> stage.getNumberOfDependents() > 0);

        stage.completeExceptionally(failure);

        assertThat(pool.callAsync("key", () -> completedFuture("went on")).join())
                .isEqualTo("went on");
        for (CompletableFuture<String> future : List.of(failedStage, failedSupplier, brokenStage)) {
            assertThatThrownBy(future::join).cause().isSameAs(failure);
        }
        assertThatThrownBy(noStage::join).cause().hasMessage("the supplier returned no stage");
    }

    @Test
    void cancellingSkipsASupplierButDoesNotFreeTheKeyOfAStageInFlight() {
        KeyedExecutor pool = fixture.start(1);
        CompletableFuture<String> inFlight = pool.callAsync("key", () -> stage);
        AtomicInteger supplied = new AtomicInteger();
        CompletableFuture<Integer> skipped = pool.callAsync("key", () -> completedFuture(supplied.incrementAndGet()));
        CompletableFuture<Boolean> next = pool.call("key", stage::isDone);
        SOON.until(() -> stage.getNumberOfDependents() > 0);

        inFlight.cancel(true);
        skipped.cancel(true);
        fixture.awaitAllParked();
        stage.complete("result");

        assertThat(next.join()).isTrue();
        assertThat(supplied).hasValue(0);
    }

    @ParameterizedTest
    @EnumSource
    void terminationWaitsForAStageInFlight(Balancing balancing) throws InterruptedException {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        CompletableFuture<String> call = pool.callAsync("key", () -> stage);
        pool.shutdown();
        SOON.until(() -> stage.getNumberOfDependents() > 0);
        fixture.awaitAllParked();
        assertThat(pool.awaitTermination(1, MILLISECONDS)).isFalse();

        stage.completeAsync(() -> "result");
        pool.close();

        assertThat(call).isCompletedWithValue("result");
    }

    @Test
    void shutdownNowHandsBackWhatWaitsForAStageAndLeavesTheStageAlone() throws InterruptedException {
        KeyedExecutor pool = fixture.start(2);
        CompletableFuture<String> inFlight = pool.callAsync("key", () -> stage);
        CompletableFuture<String> waiting = pool.callAsync("key", () -> completedFuture("run by the caller"));
        SOON.until(() -> stage.getNumberOfDependents() > 0);

        List<Runnable> handedBack = pool.shutdownNow();

        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
        assertThat(List.<Object>copyOf(handedBack)).containsExactly(waiting);
        stage.complete("result");
        assertThat(inFlight).isCompletedWithValue("result");
        assertThat(waiting).isNotDone();
        handedBack.forEach(Runnable::run);
        assertThat(waiting).isCompletedWithValue("run by the caller");
    }

    @ParameterizedTest
    @EnumSource
    void stagesOfAKeyNeverOverlapAndTheirSuppliersSeeEarlierWeakUpdates(Balancing balancing) {
        CounterMap<Integer> counts = CounterMap.create();
        KeyedExecutor pool =
                fixture.start(fixture.builder(3).balancing(balancing).merging(counts));
        KeyedExecutor completer = fixture.start(1);
        int[] completed = new int[5];
        List<CompletableFuture<Boolean>> inOrder = new ArrayList<>();

        for (int task = 0; task < 10_000; task++) {
            int key = task % completed.length;
            int sequence = task / completed.length;
            inOrder.add(pool.callAsync(key, () -> {
                boolean seesEarlier = completed[key] == sequence && counts.weakCount(key) == sequence;
                counts.weakIncrement(key);
                return CompletableFuture.supplyAsync(() -> completed[key]++ == sequence && seesEarlier, completer);
            }));
        }
        pool.close();

        assertThat(inOrder).allMatch(future -> future.getNow(false));
        assertThat(pool.stats().tasks()).isEqualTo(10_000);
    }

    @Test
    void dependentOfTheFutureMayWaitForTheKey() {
        KeyedExecutor pool = fixture.start(1);
        CompletableFuture<String> next = pool.callAsync("key", () -> stage)
                .thenApply(result -> pool.call("key", () -> "next").join());
        SOON.until(() -> stage.getNumberOfDependents() > 0);
        fixture.awaitAllParked();

        stage.complete("result");

        assertThat(next).isCompletedWithValue("next");
    }

    @Test
    void nullIsRefusedByName() {
        KeyedExecutor pool = fixture.start(1);

        assertThatNullPointerException()
                .isThrownBy(() -> pool.callAsync(null, () -> stage).join())
                .withMessage("key");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.callAsync("key", null).join())
                .withMessage("supplier");
    }
}
