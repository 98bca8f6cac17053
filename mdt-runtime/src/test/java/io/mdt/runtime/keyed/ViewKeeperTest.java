package io.mdt.runtime.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.internal.Merging;
import io.mdt.types.counter.PCounter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Moves a key between two workers step by step. Neither is ever idle, so neither merges of its own accord. */
class ViewKeeperTest {
    private final PCounter counter = PCounter.create();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private final Merging merging = new Merging(List.of(counter), failures::add);
    private final Lane lane = new Lane(0, new Costs(), 1, System::nanoTime);
    private final Actor home = new Actor(0);
    private final Actor thief = new Actor(1);

    @AfterEach
    void endThreads() {
        home.thread.shutdown();
        thief.thread.shutdown();
        assertThat(failures).isEmpty();
    }

    @Test
    void keyThatStaysAtHomeCostsNoMerge() {
        assertThat(home.readAndIncrement(newKey())).isZero();
        assertThat(home.readAndIncrement(newKey())).isEqualTo(1);
        assertThat(counter.strongValue()).isZero();
    }

    @Test
    void updatesFollowAKeyAwayAndBack() {
        KeyQueue key = newKey();

        assertThat(home.readAndIncrement(key)).isZero();
        assertThat(thief.readAndIncrement(key)).isEqualTo(1);
        assertThat(home.readAndIncrement(key)).isEqualTo(2);
        assertThat(thief.readAndIncrement(key)).isEqualTo(3);
    }

    @Test
    void updatesOutliveAKeyThatIsForgottenAtHomeOrAway() {
        assertThat(home.readAndIncrement(newKey())).isZero();
        assertThat(thief.readAndIncrement(newKey())).isEqualTo(1);
        assertThat(home.readAndIncrement(newKey())).isEqualTo(2);
        assertThat(thief.readAndIncrement(newKey())).isEqualTo(3);
    }

    private KeyQueue newKey() {
        return new KeyQueue(lane, "key", 0);
    }

    private final class Actor {
        final ExecutorService thread = Executors.newSingleThreadExecutor();
        final ViewKeeper views;
        final int number;

        Actor(int number) {
            this.number = number;
            this.views = new ViewKeeper(number, merging);
        }

        long readAndIncrement(KeyQueue key) {
            return CompletableFuture.supplyAsync(() -> runBatch(key), thread).join();
        }

        private long runBatch(KeyQueue key) {
            views.beforeBatch(key);
            long seen = counter.weakValue();
            counter.weakIncrement();
            views.afterBatch(1);
            if (number != lane.owner) {
                views.afterBatchAway(home.views);
            }
            return seen;
        }
    }
}
