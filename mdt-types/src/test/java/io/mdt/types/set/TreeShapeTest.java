package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks what no read of a set shows: that its tree stays balanced, and shares what an edit leaves alone. */
class TreeShapeTest {
    private final Order order = new Order(null);
    /** Observes every tag that these tests give, which is tag 0. */
    private final Epoch epoch = new Epoch(new TagTree(order));

    private Node root = Leaf.EMPTY;

    @Test
    void aLeafSplitsOnlyOnceItIsTooWide() {
        add(IntStream.range(0, Node.MAX_WIDTH));
        assertThat(root).isInstanceOf(Leaf.class);

        add(IntStream.of(Node.MAX_WIDTH));
        assertThat(root.width()).isEqualTo(2);
    }

    @Test
    void aLeafJoinsItsNeighbourOnlyOnceItIsTooNarrow() {
        add(IntStream.range(0, 2 * Node.MAX_WIDTH));
        remove(IntStream.range(Node.MIN_WIDTH, 2 * Node.MAX_WIDTH - Node.MIN_WIDTH));
        assertThat(root.width()).isEqualTo(2);

        remove(IntStream.of(0));
        assertThat(root).isInstanceOf(Leaf.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 70, 5_000})
    void theTreeStaysInShapeAsItIsThinnedOutAndFilledAgain(int keptOneIn) {
        int size = 10_000;
        add(IntStream.range(0, size));

        remove(IntStream.range(0, size).filter(element -> element % keptOneIn != 0));
        assertThat(root.size()).isEqualTo((size - 1) / keptOneIn + 1);
        add(IntStream.range(0, size));
        assertThat(root.size()).isEqualTo(size);

        remove(IntStream.range(0, size));
        assertThat(root).isSameAs(Leaf.EMPTY);
    }

    @Test
    void theTreeStaysInShapeAsRangesComeAndGo() {
        Random random = new Random(1);
        for (int edit = 0; edit < 60; edit++) {
            int from = random.nextInt(12_000);
            IntStream range = IntStream.range(from, from + random.nextInt(1 << random.nextInt(14)));
            if (edit % 2 == 0) {
                add(range);
            } else {
                remove(range);
            }
        }
        assertThat(root).isInstanceOf(Branch.class);
    }

    @Test
    void anEditCopiesOnlyTheNodesThatItChanges() {
        add(IntStream.range(0, 3 * Node.MAX_WIDTH));
        Branch before = (Branch) root;

        remove(IntStream.of(-1));
        assertThat(root).isSameAs(before);

        remove(IntStream.of(Node.MAX_WIDTH));
        assertThat(((Branch) root).children)
                .contains(before.children[0], before.children[2])
                .doesNotContain(before.children[1]);
    }

    private void add(IntStream elements) {
        apply(elements.mapToObj(Update::add));
    }

    private void remove(IntStream elements) {
        apply(elements.mapToObj(element -> Update.remove(element, epoch)));
    }

    private void apply(Stream<Update> batch) {
        root = new TreeEdit(order, batch.toArray(Update[]::new), 0, null).apply(root);
        checkedHeight(root, root instanceof Branch ? 2 : 0);
    }

    private int checkedHeight(Node node, int minWidth) {
        assertThat(node.width()).isBetween(minWidth, Node.MAX_WIDTH);
        assertThat(node.keys).isSortedAccordingTo(order);
        if (!(node instanceof Branch branch)) {
            return 0;
        }
        List<Integer> heights = new ArrayList<>();
        int elements = 0;
        for (int index = 0; index < branch.width(); index++) {
            Node child = branch.children[index];
            heights.add(checkedHeight(child, Node.MIN_WIDTH));
            assertThat(branch.keys[index]).isEqualTo(child.keys[0]);
            assertThat(branch.elementsBefore(index)).isEqualTo(elements);
            elements += child.size();
        }
        assertThat(branch.size()).isEqualTo(elements);
        assertThat(heights).containsOnly(heights.get(0));
        return heights.get(0) + 1;
    }
}
