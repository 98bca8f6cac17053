package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Op.ADD;
import static io.mdt.runtime.ordered.Op.READ;
import static io.mdt.runtime.ordered.Op.RESET;
import static io.mdt.runtime.ordered.Requests.heldUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.Mergeable;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An error of the JVM strikes one replica and not the others, so that replica must not go on. */
class FatalErrorTest {
    private final Error error = new OutOfMemoryError("half way");
    private final AtomicInteger ran = new AtomicInteger();

    @ParameterizedTest
    @EnumSource(names = {"ADD", "RESET"})
    void afterAVirtualMachineErrorLaterRequestsFailWithThatCause(Op failing) {
        CountDownLatch gate = new CountDownLatch(1);
        List<CompletableFuture<?>> failed = new ArrayList<>();
        try (EarlyScheduler<Op> scheduler = Op.scheduler(3).build()) {
            CompletableFuture<Boolean> earlier = scheduler.submit(RESET, heldUntil(gate));
            failed.add(scheduler.submit(failing, () -> {
                throw error;
            }));
            for (Op op : List.of(READ, ADD, RESET)) {
                failed.add(scheduler.submit(op, ran::incrementAndGet));
            }
            gate.countDown();

            assertThatThrownBy(scheduler::quiesce).cause().isSameAs(error);
            failed.add(scheduler.submit(ADD, ran::incrementAndGet));
            failed.add(scheduler.quiesce(ran::incrementAndGet));
            assertThat(earlier.join()).isTrue();
        }

        assertThat(failed).allSatisfy(this::assertFailedByError);
        assertThat(ran).hasValue(0);
    }

    @Test
    void anErrorThatTheRequestWrapsStopsTheLogToo() {
        RuntimeException wrapper = new IllegalStateException(error);
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).build()) {
            CompletableFuture<?> own = scheduler.submit(RESET, () -> {
                throw wrapper;
            });

            assertThatThrownBy(own::join).cause().isSameAs(wrapper);
            assertFailedByError(scheduler.submit(READ, ran::incrementAndGet));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"merge", "mergeAll", "pull"})
    void anErrorInAMergeOrPullStopsTheLogToo(String failingMethod) {
        AtomicBoolean armed = new AtomicBoolean();
        Mergeable<?> object = (Mergeable<?>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Mergeable.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals(failingMethod) && armed.getAndSet(false)) {
                        throw error;
                    }
                    return null;
                });
        List<Throwable> logged = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.mdt");
        logger.setFilter(entry -> {
            logged.add(entry.getThrown());
            return false;
        });
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).merging(object).build()) {
            scheduler.submit(RESET, () -> armed.getAndSet(true)).join();

            assertFailedByError(scheduler.submit(RESET, ran::incrementAndGet));
        } finally {
            logger.setFilter(null);
        }
        assertThat(ran).hasValue(0);
        assertThat(logged).containsExactly(error);
    }

    private void assertFailedByError(CompletableFuture<?> reply) {
        assertThatThrownBy(reply::join).cause().isSameAs(error);
    }
}
