package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.testing.Allocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Many views update one element without seeing each other, so that it has a tag for each of them. */
class OrSetGrowthTest {
    private static final int FEW_VIEWS = 300;
    /** For ten times the views: ten, and room for a logarithm. Quadratic growth would be a hundred. */
    private static final int MOST_GROWTH = 15;

    @Test
    void everyViewCanAddTheSameElementAgain() {
        assertGrowsLinearly(view -> view.weakAdd(0), 1);
    }

    @Test
    void everyViewCanRemoveItsOwnAddOfTheSameElement() {
        assertGrowsLinearly(view -> view.weakRemove(0), 0);
    }

    @Test
    void theElementStaysUntilTheLastViewHasRemovedItsAdd() {
        OrSet<Integer> set = OrSet.create();
        List<OrSet.View<Integer>> views = viewsThatAdded(set, FEW_VIEWS);
        Collections.shuffle(views, new Random(1));

        for (OrSet.View<Integer> view : views) {
            assertThat(set.snapshot()).containsExactly(0);
            view.weakRemove(0);
        }

        assertThat(set.snapshot()).isEmpty();
    }

    private static void assertGrowsLinearly(Consumer<OrSet.View<Integer>> update, int sizeAfterwards) {
        assertThat(bytesFor(10 * FEW_VIEWS, update, sizeAfterwards))
                .isLessThan(MOST_GROWTH * bytesFor(FEW_VIEWS, update, sizeAfterwards));
    }

    private static long bytesFor(int views, Consumer<OrSet.View<Integer>> update, int sizeAfterwards) {
        return Allocation.bytesOfRepeating(() -> {
            OrSet<Integer> set = OrSet.create();
            viewsThatAdded(set, views).forEach(update);
            assertThat(set.snapshot()).hasSize(sizeAfterwards);
        });
    }

    private static List<OrSet.View<Integer>> viewsThatAdded(OrSet<Integer> set, int count) {
        List<OrSet.View<Integer>> views =
                new ArrayList<>(Stream.generate(set::newView).limit(count).toList());
        views.forEach(view -> view.weakAdd(0));
        set.mergeAll();
        return views;
    }
}
