package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Elements and their tags. Nearly every element has one tag, which costs it eight bytes and no object. */
final class Leaf extends Node {
    static final Leaf EMPTY = new Leaf(new Object[0], new long[0], null);

    private final long[] newestTags;
    /** The other tags, of the elements that have several. Null if none has. */
    private final @Nullable Tags @Nullable [] olderTags;

    private Leaf(Object[] elements, long[] newestTags, @Nullable Tags @Nullable [] olderTags) {
        super(elements);
        this.newestTags = newestTags;
        this.olderTags = olderTags;
    }

    Tags tagsAt(int slot) {
        return new Tags(newestTags[slot], olderTags == null ? null : olderTags[slot]);
    }

    @Override
    int size() {
        return width();
    }

    @Override
    Leaf slice(int from, int to) {
        Builder builder = new Builder();
        builder.start(to - from);
        builder.copy(this, from, to);
        return builder.build();
    }

    @Override
    Leaf join(Node right) {
        Builder builder = new Builder();
        builder.start(width() + right.width());
        builder.copy(this, 0, width());
        builder.copy((Leaf) right, 0, right.width());
        return builder.build();
    }

    /** Assembles leaves from left to right, one after another, in arrays that it reuses. */
    static final class Builder {
        private Object[] elements = EMPTY.keys;
        private long[] newestTags = EMPTY.newestTags;
        private @Nullable Tags @Nullable [] olderTags;
        private int maxWidth;
        private int width;

        void start(int maxWidth) {
            if (maxWidth > elements.length) {
                elements = new Object[maxWidth];
                newestTags = new long[maxWidth];
            }
            this.olderTags = null;
            this.maxWidth = maxWidth;
            this.width = 0;
        }

        void copy(Leaf source, int from, int to) {
            int count = to - from;
            System.arraycopy(source.keys, from, elements, width, count);
            System.arraycopy(source.newestTags, from, newestTags, width, count);
            if (source.olderTags != null) {
                for (int slot = from; slot < to; slot++) {
                    setOlderTags(width + slot - from, source.olderTags[slot]);
                }
            }
            width += count;
        }

        void add(Object element, long newestTag, @Nullable Tags older) {
            elements[width] = element;
            newestTags[width] = newestTag;
            setOlderTags(width, older);
            width++;
        }

        Leaf build() {
            return new Leaf(
                    Arrays.copyOf(elements, width),
                    Arrays.copyOf(newestTags, width),
                    olderTags == null ? null : Arrays.copyOf(olderTags, width));
        }

        private void setOlderTags(int slot, @Nullable Tags older) {
            if (older != null) {
                if (olderTags == null) {
                    olderTags = new Tags[maxWidth];
                }
                olderTags[slot] = older;
            }
        }
    }
}
