package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.PCounter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** When the executor merges. Strong reads show it, since they merge nothing themselves. */
class PendingUpdatesTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final PCounter counter = PCounter.create();

    @ParameterizedTest
    @EnumSource
    void nothingIsPendingWhenIdle(Balancing balancing) {
        KeyedExecutor pool = startIncrements(balancing);
        SOON.until(() -> pool.stats().tasks() == 100);
        fixture.awaitAllParked();

        assertThat(counter.strongValue()).isEqualTo(100);
    }

    @ParameterizedTest
    @EnumSource
    void nothingIsPendingWhenClosed(Balancing balancing) {
        startIncrements(balancing).close();

        assertThat(counter.strongValue()).isEqualTo(100);
    }

    @ParameterizedTest
    @EnumSource
    void nothingIsPendingAfterShutdownNow(Balancing balancing) {
        KeyedExecutor pool = startIncrements(balancing);
        int handedBack = pool.shutdownNow().size();
        pool.close();

        assertThat(counter.strongValue()).isEqualTo(100 - handedBack);
    }

    @Test
    void workerThatIsNeverIdleStillMerges() {
        KeyedExecutor pool = fixture.start(fixture.builder(1).merging(counter));
        Blocker blocker = fixture.block(pool, 0);
        for (int task = 0; task < 5_000; task++) {
            pool.execute(0, counter::weakIncrement);
        }
        Blocker last = fixture.newBlocker();
        pool.execute(0, last);
        blocker.release();
        last.awaitStart();

        assertThat(counter.strongValue()).isBetween(4_000L, 4_999L);
    }

    @Test
    void taskSeesWhatWasMergedWhileItsWorkerWasIdle() {
        KeyedExecutor pool = fixture.start(fixture.builder(1).merging(counter));
        assertThat(pool.call(0, counter::weakValue).join()).isZero();
        fixture.awaitAllParked();
        counter.strongAdd(7);

        assertThat(pool.call(0, counter::weakValue).join()).isEqualTo(7);
    }

    private KeyedExecutor startIncrements(Balancing balancing) {
        KeyedExecutor pool =
                fixture.start(fixture.builder(2).balancing(balancing).merging(counter));
        for (int task = 0; task < 100; task++) {
            pool.execute(task % 5, counter::weakIncrement);
        }
        return pool;
    }
}
