package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** What the tests of pipelines share. It lets go of held handlers and closes everything, also after a failure. */
abstract class PipelineFixture {
    record Failure(List<?> events, Throwable cause) {}

    final List<Integer> handled = Collections.synchronizedList(new ArrayList<>());
    /** A test that expects failures takes them out. */
    final List<Failure> failures = Collections.synchronizedList(new ArrayList<>());

    final CountDownLatch held = new CountDownLatch(1);
    final CountDownLatch release = new CountDownLatch(1);

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();

    @AfterEach
    void closeAndCheckThatNothingElseFailed() throws Exception {
        release.countDown();
        for (AutoCloseable resource : resources) {
            resource.close();
        }
        assertThat(failures).isEmpty();
    }

    <T extends AutoCloseable> T closeLater(T resource) {
        resources.push(resource);
        return resource;
    }

    KeyedExecutor executor(int workers) {
        return executor(KeyedExecutor.builder().workers(workers));
    }

    KeyedExecutor executor(KeyedExecutor.Builder settings) {
        settings.onFailure(cause -> failures.add(new Failure(List.of(), cause)));
        return closeLater(settings.build());
    }

    <I> Pipeline.Builder<I, I> on(KeyedExecutor executor) {
        return Pipeline.<I>builder(executor).onFailure((events, cause) -> failures.add(new Failure(events, cause)));
    }

    Pipeline.Builder<Integer, Integer> numbersOn(KeyedExecutor executor) {
        return on(executor);
    }

    /** A sink that stays in its first batch until the test releases it. */
    void holdThenRecord(List<Integer> batch) throws InterruptedException {
        held.countDown();
        release.await();
        handled.addAll(batch);
    }

    /** Keeps the executor's only worker busy until the test releases it, or it is interrupted. */
    void occupy(KeyedExecutor executor) throws InterruptedException {
        executor.execute(new FutureTask<Void>(() -> {
            holdThenRecord(List.of());
            return null;
        }));
        held.await();
    }

    Failure takeOnlyFailure() {
        assertThat(failures).hasSize(1);
        return failures.remove(0);
    }

    static Stage.Handler<Integer, Integer> forward() {
        return (batch, emit) -> batch.forEach(emit);
    }

    static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    static void putAll(Pipeline<Integer> pipeline, List<Integer> events) throws InterruptedException {
        for (Integer event : events) {
            pipeline.put(event);
        }
    }

    /** Starts a thread, and returns it once the pipeline has made it wait. */
    static Thread startAndLetWait(Runnable body) {
        Thread thread = new Thread(body);
        thread.start();
        Awaitility.await()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> thread.getState() == Thread.State.TIMED_WAITING);
        return thread;
    }

    static FutureTask<Void> putting(Pipeline<Integer> pipeline, int event) {
        return new FutureTask<>(() -> {
            pipeline.put(event);
            return null;
        });
    }
}
