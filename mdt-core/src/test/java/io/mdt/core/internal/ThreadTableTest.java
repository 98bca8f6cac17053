package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadTableTest {
    private final Tally tally = new Tally();

    @AutoClose
    private final Gate gate = new Gate();

    @Test
    void aThreadFindsNoViewUntilItAsksForOne() {
        tally.newView().increment();
        assertThat(tally.localIfPresent()).isNull();

        Tally.View view = tally.local();

        assertThat(tally.localIfPresent()).isSameAs(view);
        assertThat(Task.start(tally::localIfPresent).join()).isNull();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 1 << 20, -1})
    void threadsFindTheirOwnViewsAfterGrowthAndRemovalsWhateverTheirIds(long idStep) {
        List<Task<Boolean>> holders = new ArrayList<>();
        try (Gate leaving = new Gate()) {
            for (int i = 0; i < 40; i++) {
                holders.add(holdView(idStep * i, i % 2 == 0 ? leaving : gate));
            }
            assertThat(tally.openViews()).isEqualTo(40);
        }
        Task.await(() -> {
            tally.mergeAll();
            return tally.openViews() == 20;
        });
        gate.open();

        assertThat(holders).allMatch(Task::join, "found its own view again");
    }

    @Test
    void theTableShrinksAfterABurstOfThreadsAndKeepsTheSurvivor() throws ReflectiveOperationException {
        Tally.View survivor = tally.local();
        int usualCapacity = capacity();
        List<Task<Boolean>> burst =
                IntStream.range(0, 100).mapToObj(id -> holdView(id, gate)).toList();
        assertThat(capacity()).isGreaterThanOrEqualTo(200);

        gate.open();
        burst.forEach(Task::join);
        tally.mergeAll();

        assertThat(capacity()).isEqualTo(usualCapacity);
        assertThat(tally.localIfPresent()).isSameAs(survivor);
    }

    @Test
    void removedEntriesDoNotFillTheTable() throws ReflectiveOperationException {
        tally.local().close();
        int usualCapacity = capacity();

        for (int id = 0; id < 100; id++) {
            Task<Tally.View> visitor = Task.start(withId(id), () -> {
                tally.local().close();
                return tally.localIfPresent();
            });
            assertThat(visitor.join()).isNull();
        }

        assertThat(capacity()).isEqualTo(usualCapacity);
    }

    /** Starts a thread that takes a view, waits, and tells whether it then finds the same one. */
    private Task<Boolean> holdView(long id, Gate until) {
        CompletableFuture<Tally.View> view = new CompletableFuture<>();
        Task<Boolean> holder = Task.start(withId(id), () -> {
            view.complete(tally.local());
            until.pass();
            return view.join().equals(tally.localIfPresent());
        });
        assertThat(view.join().get()).isSameAs(holder.thread());
        return holder;
    }

    private static ThreadFactory withId(long id) {
        return body -> new Thread(body) {
            @Override
            public long getId() {
                return id;
            }
        };
    }

    private int capacity() throws ReflectiveOperationException {
        Field slots = ThreadTable.class.getDeclaredField("chains");
        slots.setAccessible(true);
        return ((Object[]) slots.get(tally.views)).length;
    }
}
