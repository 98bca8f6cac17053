package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** Handlers that throw, keep their {@code emit}, or call back into their pipeline. */
class HandlerTest extends PipelineFixture {
    private final CompletableFuture<Pipeline<Integer>> self = new CompletableFuture<>();

    @Test
    void aHandlerThatThrowsIsReportedWithItsBatchAndKeepsWhatItEmitted() throws Exception {
        IOException cause = new IOException();
        runThrough(range(0, 3), (batch, emit) -> {
            batch.forEach(emit);
            if (batch.contains(1)) {
                throw cause;
            }
        });

        assertThat(takeOnlyFailure()).isEqualTo(new Failure(List.of(1), cause));
        assertThat(handled).containsExactly(0, 1, 2);
    }

    @Test
    void anErrorThatNobodyHandlesGoesToTheUncaughtExceptionHandler() throws Exception {
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        Error error = new OutOfMemoryError("planned");

        try (Pipeline<Integer> pipeline = Pipeline.<Integer>builder(executor(1)).end(Stage.serial("parse"), batch -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> uncaught.add(failure));
            throw error;
        })) {
            pipeline.put(0);
        }

        assertThat(uncaught).containsExactly(error);
    }

    @Test
    void anUncaughtExceptionHandlerThatThrowsIsCalledOnceAndTheStageGoesOn() throws Exception {
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        Error error = new OutOfMemoryError("planned");

        try (Pipeline<Integer> pipeline = Pipeline.<Integer>builder(executor(1))
                .end(Stage.serial("parse").maxBatch(1), batch -> {
                    Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
                        uncaught.add(failure);
                        throw new IllegalStateException("the handler fails too");
                    });
                    throw error;
                })) {
            pipeline.put(0);
            pipeline.put(1);
        }

        assertThat(uncaught).containsExactly(error, error);
    }

    @Test
    void aFailureThatNobodyHandlesIsLoggedWithTheNameOfItsStage() throws Exception {
        Pipeline.Builder<Integer, Integer> byDefault = Pipeline.builder(executor(1));
        Pipeline.Builder<Integer, Integer> throwing = byDefault.onFailure((events, cause) -> {
            throw new IllegalStateException();
        });
        List<String> messages = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.mdt");
        logger.setFilter(entry -> {
            messages.add(entry.getMessage());
            return false;
        });
        try {
            for (Pipeline.Builder<Integer, Integer> builder : List.of(byDefault, throwing)) {
                try (Pipeline<Integer> pipeline = builder.end(Stage.serial("parse"), batch -> {
                    throw new IOException();
                })) {
                    pipeline.put(0);
                }
            }
        } finally {
            logger.setFilter(null);
        }

        assertThat(messages)
                .containsExactly(
                        "Stage parse failed on a batch of 1.",
                        "Stage parse failed on a batch of 1.",
                        "The pipeline's failure handler threw.");
    }

    @Test
    void aBatchCannotBeChanged() throws Exception {
        runThrough(List.of(0), (batch, emit) -> batch.clear());

        assertThat(takeOnlyFailure().cause()).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void nullCannotBeEmitted() throws Exception {
        runThrough(List.of(0), (batch, emit) -> emit.accept(null));

        assertThat(takeOnlyFailure().cause()).isInstanceOf(NullPointerException.class);
    }

    @Test
    void emitThrowsAfterItsBatchRatherThanLoseTheEvent() throws Exception {
        CompletableFuture<Consumer<Integer>> kept = new CompletableFuture<>();
        runThrough(List.of(0), (batch, emit) -> kept.complete(emit));

        assertThatIllegalStateException().isThrownBy(() -> kept.get().accept(1));
    }

    @Test
    void severalThreadsMayEmitForOneBatch() throws Exception {
        List<Integer> events = range(0, 50_000);
        runThrough(List.of(0), (batch, emit) -> events.parallelStream().forEach(emit));

        assertThat(handled.stream().sorted().toList()).isEqualTo(events);
    }

    @Test
    void aHandlerMayOfferToItsOwnPipeline() throws Exception {
        CountDownLatch reachedZero = new CountDownLatch(1);
        Pipeline<Integer> pipeline = through((batch, emit) -> {
            int event = batch.get(0);
            emit.accept(event);
            if (event == 0 || !self.get().offer(event - 1)) {
                reachedZero.countDown();
            }
        });
        pipeline.put(3);
        reachedZero.await();
        pipeline.close();

        assertThat(handled).containsExactly(3, 2, 1, 0);
    }

    @Test
    void aHandlerCannotWaitForRoomInItsOwnPipeline() throws Exception {
        CountDownLatch tried = new CountDownLatch(1);
        Pipeline<Integer> pipeline = through((batch, emit) -> {
            batch.forEach(emit);
            try {
                if (batch.contains(0)) {
                    putAll(self.get(), List.of(1, 2));
                }
            } finally {
                tried.countDown();
            }
        });
        pipeline.put(0);
        tried.await();
        pipeline.close();

        assertThat(takeOnlyFailure().cause()).hasMessageContaining("cannot wait for room");
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void aHandlerCannotCloseItsOwnPipeline() throws Exception {
        runThrough(range(0, 3), (batch, emit) -> {
            batch.forEach(emit);
            if (batch.contains(0)) {
                self.get().close();
            }
        });

        assertThat(takeOnlyFailure().cause()).hasMessageContaining("cannot close");
        assertThat(handled).containsExactly(0, 1, 2);
    }

    private Pipeline<Integer> through(Stage.Handler<Integer, Integer> handler) {
        Pipeline<Integer> pipeline = numbersOn(executor(1))
                .then(Stage.serial("tested").capacity(1), handler)
                .end(Stage.serial("record"), handled::addAll);
        self.complete(pipeline);
        return pipeline;
    }

    private void runThrough(List<Integer> events, Stage.Handler<Integer, Integer> handler) throws InterruptedException {
        try (Pipeline<Integer> pipeline = through(handler)) {
            putAll(pipeline, events);
        }
    }
}
