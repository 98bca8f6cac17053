package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ViewCacheTest {
    private final Tally tally = new Tally();

    @Test
    void aThreadFindsItsViewFromCachingItUntilClosingIt() {
        assertThat(cached()).isNull();

        Tally.View view = tally.cacheLocal();
        assertThat(cached()).isSameAs(view).isSameAs(tally.local());

        view.close();
        assertThat(cached()).isNull();
    }

    @Test
    void threadsWithNeighbouringIdsHaveASlotEach() {
        List<Tally.View> views = IntStream.range(0, 4)
                .mapToObj(id -> Task.start(withId(id), tally::cacheLocal).join())
                .toList();

        assertThat(tally.cache()).containsAll(views);
    }

    @Test
    void aThreadWhoseSlotIsTakenNeitherUsesNorEmptiesIt() {
        Tally.View first = tally.cacheLocal();
        long sameSlot = Thread.currentThread().getId() + tally.cache().length;

        Task<Tally.View> rival = Task.start(withId(sameSlot), () -> {
            try (Tally.View second = tally.cacheLocal()) {
                assertThat(second).isNotSameAs(first);
                return cached();
            }
        });

        assertThat(rival.join()).isNull();
        assertThat(cached()).isSameAs(first);
    }

    private Tally.View cached() {
        return ViewCache.find(tally.cache());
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
