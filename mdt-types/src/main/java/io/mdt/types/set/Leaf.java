package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Elements and their tags. Nearly every element has one tag, which costs it eight bytes and no object. */
final class Leaf extends Node {
    static final Leaf EMPTY = new Leaf(new Object[0], new long[0], null);

    private final long[] newestTags;
    /** All tags of the elements that have several. Null if none has. */
    private final @Nullable Tags @Nullable [] severalTags;

    private Leaf(Object[] elements, long[] newestTags, @Nullable Tags @Nullable [] severalTags) {
        super(elements);
        this.newestTags = newestTags;
        this.severalTags = severalTags;
    }

    Tags tagsAt(int slot) {
        Tags several = severalTags == null ? null : severalTags[slot];
        return several != null ? several : new Tags(newestTags[slot]);
    }

    @Override
    int size() {
        return width();
    }

    @Override
    Leaf slice(int from, int to) {
        Builder builder = new Builder(to - from);
        builder.copy(this, from, to);
        return builder.build();
    }

    @Override
    Leaf join(Node right) {
        Builder builder = new Builder(width() + right.width());
        builder.copy(this, 0, width());
        builder.copy((Leaf) right, 0, right.width());
        return builder.build();
    }

    /** Assembles a leaf from left to right. */
    static final class Builder {
        private final Object[] elements;
        private final long[] newestTags;
        private @Nullable Tags @Nullable [] severalTags;
        private int width;

        Builder(int maxWidth) {
            this.elements = new Object[maxWidth];
            this.newestTags = new long[maxWidth];
        }

        void copy(Leaf source, int from, int to) {
            int count = to - from;
            System.arraycopy(source.keys, from, elements, width, count);
            System.arraycopy(source.newestTags, from, newestTags, width, count);
            if (source.severalTags != null) {
                for (int slot = from; slot < to; slot++) {
                    setSeveralTags(width + slot - from, source.severalTags[slot]);
                }
            }
            width += count;
        }

        void add(Object element, Tags tags) {
            elements[width] = element;
            newestTags[width] = tags.newest;
            setSeveralTags(width, tags.isSingle() ? null : tags);
            width++;
        }

        Leaf build() {
            return new Leaf(
                    Arrays.copyOf(elements, width),
                    Arrays.copyOf(newestTags, width),
                    severalTags == null ? null : Arrays.copyOf(severalTags, width));
        }

        private void setSeveralTags(int slot, @Nullable Tags several) {
            if (several != null) {
                if (severalTags == null) {
                    severalTags = new Tags[elements.length];
                }
                severalTags[slot] = several;
            }
        }
    }
}
