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
    private final Actor home = new Actor();
    private final Actor thief = new Actor();

    @AfterEach
    void endThreads() {
        home.thread.shutdown();
        thief.thread.shutdown();
        assertThat(failures).isEmpty();
    }

    @Test
    void keyThatStaysAtHomeCostsNoMerge() {
        assertThat(home.readAndIncrement()).isZero();
        assertThat(home.readAndIncrement()).isEqualTo(1);
        assertThat(counter.strongValue()).isZero();
    }

    @Test
    void updatesFollowAKeyAwayAndBack() {
        assertThat(home.readAndIncrement()).isZero();
        assertThat(thief.readAndIncrement()).isEqualTo(1);
        assertThat(home.readAndIncrement()).isEqualTo(2);
        assertThat(thief.readAndIncrement()).isEqualTo(3);
    }

    private final class Actor {
        final ExecutorService thread = Executors.newSingleThreadExecutor();
        final ViewKeeper views = new ViewKeeper(merging);

        long readAndIncrement() {
            return CompletableFuture.supplyAsync(this::runBatch, thread).join();
        }

        private long runBatch() {
            boolean away = this != home;
            if (away) {
                merging.mergeAll();
            }
            views.beforeBatch(away);
            long seen = counter.weakValue();
            counter.weakIncrement();
            views.afterBatch(1, away ? home.views : null);
            return seen;
        }
    }
}
