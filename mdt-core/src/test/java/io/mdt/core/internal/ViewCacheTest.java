package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.Test;

class ViewCacheTest {
    private final Tally tally = new Tally();

    @Test
    void aThreadFindsItsViewFromCachingItUntilClosingIt() {
        assertThat(cached()).isNull();

        Tally.View view = tally.local();
        assertThat(cached()).isSameAs(view).isSameAs(tally.local());

        view.close();
        assertThat(cached()).isNull();
    }

    @Test
    void threadsWithNeighbouringIdsHaveASlotEach() {
        for (int id = 0; id < 4; id++) {
            Task<Boolean> thread = Task.start(withId(id), () -> tally.local().equals(cached()));
            assertThat(thread.join()).isTrue();
        }
    }

    @Test
    void anObjectWithSharedViewsCachesNone() {
        Tally shared = new Tally(MergePolicy.shared());

        assertThat(shared.local()).isSameAs(shared.local());
        assertThat(shared.cachedView()).isNull();
    }

    @Test
    void aThreadWhoseSlotIsTakenNeitherUsesNorEmptiesIt() {
        Tally.View first = tally.local();
        long sameSlot = Thread.currentThread().getId() + ViewCache.SLOTS;

        Task<AbstractView> rival = Task.start(withId(sameSlot), () -> {
            try (Tally.View second = tally.local()) {
                assertThat(second).isNotSameAs(first);
                return cached();
            }
        });

        assertThat(rival.join()).isNull();
        assertThat(cached()).isSameAs(first);
    }

    private AbstractView cached() {
        return tally.cachedView();
    }

    private static ThreadFactory withId(long id) {
        return body -> new Thread(body) {
            @Override
            public long getId() {
                return id;
            }
        };
    }
}
