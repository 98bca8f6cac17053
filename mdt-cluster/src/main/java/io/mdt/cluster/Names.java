package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

/** Refuses, at the call that brings it, any name or key that a database could not store. */
final class Names {
    private static final int MOST_BYTES = 1024;

    private Names() {}

    /** Returns {@code text}, or throws an exception that says {@code what} it is and what is wrong with it. */
    static String checked(String text, String what) {
        requireNonNull(text, what);
        long bytes = 0;
        for (int index = 0; index < text.length(); ) {
            int point = text.codePointAt(index);
            if (point == 0) {
                throw new IllegalArgumentException(what + " must not contain NUL, as it does at index " + index);
            }
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException(
                        what + " must not contain a lone surrogate, as it does at index " + index);
            }
            bytes += bytesInUtf8(point);
            index += Character.charCount(point);
        }
        if (bytes > MOST_BYTES) {
            throw new IllegalArgumentException(what + " must be at most 1,024 bytes in UTF-8, and is " + bytes);
        }
        return text;
    }

    private static int bytesInUtf8(int point) {
        if (point < 0x800) {
            return point < 0x80 ? 1 : 2;
        }
        return point < 0x10000 ? 3 : 4;
    }
}
