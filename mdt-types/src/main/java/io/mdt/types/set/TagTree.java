package io.mdt.types.set;

import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One immutable state of a set, as its global view or as a view's snapshot.
 *
 * <p>The global view has a version, which each change raises by one. An add's tag is the version that published it. So
 * a snapshot <em>observes</em> the tags up to its version, and beyond those only its view's own tags: the ones that
 * foreign merges have published since its last pull.
 *
 * <p>A tag need not be stored beside a newer one whose every observer observes it too, since the two would be removed
 * together. That leaves one tag per element, except where a foreign merge publishes an add whose view has not seen the
 * element's other tags. Even then an element has at most one tag more than there were open views.
 */
final class TagTree {

    final Order order;

    private final Node root;
    private final long version;
    private final Kind kind;

    private enum Kind {
        /** A version of the global view. */
        VERSION,
        /** A version, and what foreign merges have published of one view's updates since. */
        WITH_OWN_TAGS,
        /** The number of a version without its elements: enough for a remove, but not for a read. */
        OBSERVER
    }

    TagTree(Order order) {
        this(order, Leaf.EMPTY, 0, Kind.VERSION);
    }

    private TagTree(Order order, Node root, long version, Kind kind) {
        this.order = order;
        this.root = root;
        this.version = version;
        this.kind = kind;
    }

    /** Returns a tree of elements that are distinct and ascending. It compares none of them. */
    static TagTree of(Order order, Object[] elements) {
        return new TagTree(order)
                .commit(Arrays.stream(elements).map(Update::add).toArray(Update[]::new), null);
    }

    int size() {
        return root.size();
    }

    /** Returns the number of smaller elements if the element is present, and that number's complement if not. */
    int rank(Object element) {
        if (root.width() > 0 && order.isNumeric(element, root.keys[0])) {
            return rankOfNumber(Order.unbox(element));
        }
        int before = 0;
        Node node = root;
        while (node instanceof Branch branch) {
            int child = branch.childFor(order, 0, element);
            before += branch.elementsBefore(child);
            node = branch.children[child];
        }
        int slot = order.search(node.keys, 0, element);
        return slot >= 0 ? slot + before : slot - before;
    }

    /** Follows no reference to an element, and so misses the cache far less often than comparing does. */
    private int rankOfNumber(long number) {
        int before = 0;
        Node node = root;
        while (node instanceof Branch branch) {
            int child = branch.floor(number);
            before += branch.elementsBefore(child);
            node = branch.children[child];
        }
        int slot = node.floor(number);
        long found = node.numbers()[slot];
        return found == number ? before + slot : ~(found < number ? before + slot + 1 : before + slot);
    }

    boolean contains(Object element) {
        return rank(element) >= 0;
    }

    @Nullable
    Tags tagsOf(Object element) {
        Node node = root;
        while (node instanceof Branch branch) {
            node = branch.children[branch.childFor(order, 0, element)];
        }
        int slot = order.search(node.keys, 0, element);
        return slot >= 0 ? ((Leaf) node).tagsAt(slot) : null;
    }

    /** Returns those of an element's {@code tags} that this snapshot does not observe. */
    @Nullable
    Tags unobserved(Object element, @Nullable Tags tags) {
        if (tags == null || tags.newest <= version) {
            return null;
        }
        // An own add replaces all of an element's tags in the snapshot, so only the newest can be above the version.
        Tags observed = kind == Kind.WITH_OWN_TAGS ? tagsOf(element) : null;
        return tags.above(version, observed == null ? version : observed.newest);
    }

    /** Returns a tree that observes what this one does, and keeps its elements only if it needs them for that. */
    TagTree asObserver() {
        return kind == Kind.VERSION ? new TagTree(order, Leaf.EMPTY, version, Kind.OBSERVER) : this;
    }

    /** Returns false if {@link #asObserver()} has left the elements out. */
    boolean isReadable() {
        return kind != Kind.OBSERVER;
    }

    /**
     * Returns the next version of this global view.
     *
     * @param staleSnapshot the snapshot of the batch's view, if that view will observe the new tags without pulling
     */
    TagTree commit(Update[] batch, @Nullable TagTree staleSnapshot) {
        Node edited = new TreeEdit(order, batch, version + 1, staleSnapshot).apply(root);
        return edited == root ? this : new TagTree(order, edited, version + 1, Kind.VERSION);
    }

    /** Returns this snapshot with a batch of its own view, which a foreign merge has published as {@code committed}. */
    TagTree withOwn(Update[] batch, TagTree committed) {
        Node edited = new TreeEdit(order, batch, committed.version, null).apply(root);
        return new TagTree(order, edited, version, Kind.WITH_OWN_TAGS);
    }

    /** Returns a function from ranks to elements, for one thread. It is quickest near the last rank asked. */
    LongFunction<Object> cursor() {
        return new Cursor();
    }

    private final class Cursor implements LongFunction<Object> {
        private Node leaf = Leaf.EMPTY;
        private int before;

        @Override
        public Object apply(long rank) {
            if (rank < before || rank >= before + leaf.width()) {
                descendTo((int) rank);
            }
            return leaf.keys[(int) rank - before];
        }

        private void descendTo(int rank) {
            Node node = root;
            before = 0;
            while (node instanceof Branch branch) {
                int child = branch.childAt(rank - before);
                before += branch.elementsBefore(child);
                node = branch.children[child];
            }
            leaf = node;
        }
    }
}
