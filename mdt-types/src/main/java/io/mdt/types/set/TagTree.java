package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One immutable state of a set, as its global view or as a view's snapshot. */
final class TagTree {
    /*
     * Design: the set's tags.
     *
     * In an observed-remove set, each add gives its element a new tag, a remove takes away the tags that its view has
     * seen, and an element is present while it has a tag. The textbook set stores a unique id for every add, and keeps
     * the removed ones as tombstones, so its memory grows with its history. Here all merges pass through one global
     * view, in one order, and a number can stand for all that a view has seen.
     *
     * The invariants:
     *
     * 1. The global view has a version, which each merge or strong update that changes it raises by one. An add's tag
     *    is the version that published it, so a pending add has no tag yet.
     * 2. A snapshot observes the tags up to its version, and beyond those only its view's own tags: the ones that
     *    foreign merges have published since its last pull.
     * 3. A tag need not be stored beside a newer one whose every observer observes it too, since the two would be
     *    removed together. That leaves one tag per element, except where a foreign merge publishes an add whose view
     *    has not seen the element's other tags. Even then an element has at most one tag more than there were open
     *    views when its oldest tag was published (Tags).
     * 4. No tree ever changes. A merge builds the next one, which shares all untouched nodes (TreeEdit), and publishes
     *    it with one volatile write. So a pull copies a reference, readers take no lock, and a comparator that throws
     *    changes nothing.
     *
     * Follow one remove that races with an add. View A has pulled version 7, in which x has the tag 5. It removes x,
     * which appends to its log the element and the snapshot that it was made in (Update, Epoch), and reads no tag. Only
     * an argument that could change is looked up first, to log the set's own element instead (SetView). View B adds
     * x and merges, so that in version 8 x has the tag 8. The tag 5 is dropped, since whoever observes 8 observes 5.
     * Now A merges: it sorts its log, and applies it to version 8 in one descent. Its remove takes away the tags up to
     * 7, the tag 8 survives, and so the add wins. Had B not added x, it would have no tag left, and leave the tree
     * without a trace.
     *
     * Had a foreign merge published B's add, B would observe the tag 8 without having pulled. If B had the latest
     * version, or will not read its snapshot again because it is stale or its thread is dead, it simply moves on to
     * version 8. Otherwise its snapshot becomes a tree of its own, with its old version and its own tags added
     * (withOwn). The new tag then replaces only those that B has observed, or a later remove by B would take away an
     * add that it never saw.
     *
     * Rejected: a version vector for each element, which grows with the number of views; having a remove look up the
     * element's tags and carry them along, which costs a search in each weak remove, and cannot name the tags of the
     * view's pending adds; and a mutable tree, from which every snapshot would have to be copied.
     */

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

    /**
     * Returns this snapshot with a batch of its own view's updates applied, after a foreign merge has published that
     * batch in {@code committed}.
     */
    TagTree withOwn(Update[] batch, TagTree committed) {
        Node edited = new TreeEdit(order, batch, committed.version, null).apply(root);
        return new TagTree(order, edited, version, Kind.WITH_OWN_TAGS);
    }

    Object elementAt(int rank) {
        int remaining = rank;
        Node node = root;
        while (node instanceof Branch branch) {
            int child = branch.childAt(remaining);
            remaining -= branch.elementsBefore(child);
            node = branch.children[child];
        }
        return node.keys[remaining];
    }
}
