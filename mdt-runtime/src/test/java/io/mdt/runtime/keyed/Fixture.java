package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Builds a test's executors, and ends them afterwards. A failure that the test did not take fails it.
 *
 * <p>The tests use integers as keys, since the home of one below 8 is its remainder by the number of workers.
 */
final class Fixture implements AfterEachCallback {
    static final ConditionFactory SOON = await().pollDelay(Duration.ZERO)
            .pollInterval(Duration.ofMillis(1))
            .atMost(Duration.ofMinutes(1))
            .pollInSameThread()
            .dontCatchUncaughtExceptions();
    static final TaskOptions HIGH = TaskOptions.DEFAULT.withPriority(Priority.HIGH);
    static final TaskOptions LOW = TaskOptions.DEFAULT.withPriority(Priority.LOW);

    /** The workers' threads, by number. */
    final List<Thread> threads = new CopyOnWriteArrayList<>();

    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final List<KeyedExecutor> pools = new CopyOnWriteArrayList<>();
    private final List<Blocker> blockers = new CopyOnWriteArrayList<>();

    KeyedExecutor.Builder builder(int workers) {
        return KeyedExecutor.builder().workers(workers).onFailure(failures::add).threadFactory(this::newThread);
    }

    KeyedExecutor start(int workers) {
        return start(builder(workers));
    }

    KeyedExecutor start(KeyedExecutor.Builder builder) {
        KeyedExecutor pool = builder.build();
        pools.add(pool);
        return pool;
    }

    Blocker newBlocker() {
        Blocker blocker = new Blocker();
        blockers.add(blocker);
        return blocker;
    }

    /** Returns once a worker is held in a task of this key. */
    Blocker block(KeyedExecutor pool, Object key) {
        Blocker blocker = newBlocker();
        pool.execute(key, blocker);
        blocker.awaitStart();
        return blocker;
    }

    void awaitAllParked() {
        SOON.until(() -> threads.stream().allMatch(Fixture::isParked));
    }

    /** Returns whether a worker sleeps with no time limit. */
    static boolean isParked(Thread worker) {
        return worker.getState() == Thread.State.WAITING && LockSupport.getBlocker(worker) instanceof Sleeper;
    }

    List<Throwable> takeFailures() {
        List<Throwable> taken = List.copyOf(failures);
        failures.removeAll(taken);
        return taken;
    }

    @Override
    public void afterEach(ExtensionContext context) throws InterruptedException {
        blockers.forEach(Blocker::release);
        for (KeyedExecutor pool : pools) {
            pool.shutdownNow();
            assertThat(pool.awaitTermination(1, MINUTES)).as("terminated").isTrue();
        }
        assertThat(failures).isEmpty();
    }

    private Thread newThread(Runnable body) {
        Thread thread = new Thread(body);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((dead, failure) -> failures.add(failure));
        threads.add(thread);
        return thread;
    }
}
