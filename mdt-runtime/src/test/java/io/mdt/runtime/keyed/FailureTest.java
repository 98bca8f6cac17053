package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import io.mdt.types.counter.PCounter;
import io.mdt.types.set.OrSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FailureTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final RuntimeException failure = new IllegalStateException("planned");

    @Test
    void failureGoesToTheFutureAndNotToTheHandler() {
        KeyedExecutor pool = fixture.start(1);
        IOException checked = new IOException();
        CompletableFuture<String> future = pool.call(0, () -> {
            throw checked;
        });
        pool.close();

        assertThatThrownBy(future::join).cause().isSameAs(checked);
        assertThat(fixture.takeFailures()).isEmpty();
    }

    @Test
    void workerSurvivesAnError() {
        KeyedExecutor pool = fixture.start(1);
        Error error = new StackOverflowError();
        pool.execute(0, () -> {
            throw error;
        });

        assertThat(pool.call(0, fixture::takeFailures).join()).containsExactly(error);
    }

    @ParameterizedTest
    @EnumSource
    void errorGoesToTheUncaughtExceptionHandlerByDefaultAndItsKeyGoesOn(Balancing balancing) {
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        ThreadFactory factory = body -> {
            Thread thread = new Thread(body);
            thread.setUncaughtExceptionHandler((worker, thrown) -> {
                uncaught.add(thrown);
                throw new IllegalStateException("the handler fails too");
            });
            return thread;
        };
        KeyedExecutor pool = fixture.start(
                KeyedExecutor.builder().workers(1).balancing(balancing).threadFactory(factory));
        Error error = new OutOfMemoryError("planned");
        pool.execute(0, () -> {
            throw error;
        });

        assertThat(pool.call(0, () -> List.copyOf(uncaught)).join()).containsExactly(error);
    }

    @Test
    void failureIsLoggedByDefault() {
        assertThat(loggedByAFailingTask(KeyedExecutor.builder().workers(1))).containsExactly(failure);
    }

    @Test
    void handlerThatThrowsIsLoggedWithWhatItWasGiven() {
        RuntimeException handlerFailure = new IllegalStateException("handler");
        KeyedExecutor.Builder builder = fixture.builder(1).onFailure(given -> {
            throw handlerFailure;
        });

        assertThat(loggedByAFailingTask(builder)).containsExactly(failure, handlerFailure);
    }

    @Test
    void hashCodeThatThrowsReachesTheSubmitterAndTakesNoRoom() {
        KeyedExecutor pool = fixture.start(fixture.builder(1).capacity(1, WhenFull.REJECT));
        Object key = new Object() {
            @Override
            public int hashCode() {
                throw failure;
            }
        };

        assertThatThrownBy(() -> pool.execute(key, () -> {})).isSameAs(failure);
        assertThat(pool.call(0, () -> "ran").join()).isEqualTo("ran");
    }

    @Test
    void equalsThatThrowsFailsItsOwnTaskAlone() {
        KeyedExecutor pool = fixture.start(1);
        List<String> ran = new ArrayList<>();
        CollidingKey key = new CollidingKey();
        Blocker blocker = fixture.block(pool, key);
        pool.execute(new CollidingKey(), () -> ran.add("plain"));
        CompletableFuture<Boolean> future = pool.call(new CollidingKey(), () -> ran.add("call"));
        pool.execute(key, () -> ran.add("same key"));
        blocker.release();
        pool.close();

        assertThat(ran).containsExactly("same key");
        assertThatThrownBy(future::join).cause().isInstanceOf(UnsupportedOperationException.class);
        assertThat(fixture.takeFailures())
                .extracting(Throwable::getCause)
                .singleElement()
                .isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void mergeThatThrowsIsReportedAndOtherObjectsStillMerge() {
        PCounter counter = PCounter.create();
        OrSet<Integer> set = OrSet.create((left, right) -> {
            if (!left.equals(right)) {
                throw failure;
            }
            return 0;
        });
        KeyedExecutor pool = fixture.start(fixture.builder(1).merging(set, counter));
        pool.execute(0, () -> {
            set.weakAdd(1);
            set.strongAdd(2);
            counter.weakIncrement();
        });
        pool.close();

        assertThat(fixture.takeFailures()).containsExactly(failure);
        assertThat(counter.strongValue()).isEqualTo(1);
    }

    @Test
    void pinningHookThatThrowsIsReportedAndItsWorkerRuns() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).pinning(worker -> {
            throw failure;
        }));

        assertThat(pool.call(0, fixture::takeFailures).join()).containsExactly(failure, failure);
    }

    @Test
    void threadFactoryThatFailsFailsTheBuild() {
        KeyedExecutor.Builder throwing = KeyedExecutor.builder().threadFactory(body -> {
            throw failure;
        });

        assertThatThrownBy(throwing::build).isSameAs(failure);
        assertThatNullPointerException()
                .isThrownBy(KeyedExecutor.builder().threadFactory(body -> null)::build)
                .withMessageContaining("threadFactory");
    }

    @Test
    void threadThatCannotStartEndsThoseThatHave() {
        List<Thread> made = new ArrayList<>();
        ThreadFactory sameThreadTwice = body -> {
            made.add(new Thread(body));
            return made.get(0);
        };
        KeyedExecutor.Builder builder =
                fixture.builder(2).threadFactory(sameThreadTwice).pinning(worker -> -1);

        assertThatThrownBy(builder::build).isInstanceOf(IllegalThreadStateException.class);
        SOON.until(() -> !made.get(0).isAlive());
    }

    private List<Throwable> loggedByAFailingTask(KeyedExecutor.Builder builder) {
        List<Throwable> logged = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.mdt");
        logger.setFilter(entry -> {
            logged.add(entry.getThrown());
            return false;
        });
        try (KeyedExecutor pool = builder.build()) {
            pool.execute(0, () -> {
                throw failure;
            });
            assertThat(pool.call(0, () -> "went on").join()).isEqualTo("went on");
        } finally {
            logger.setFilter(null);
        }
        return logged;
    }
}
