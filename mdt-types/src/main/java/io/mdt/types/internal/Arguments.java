package io.mdt.types.internal;

/** Checks of arguments. */
public final class Arguments {
    private Arguments() {}

    /** Throws an {@link IllegalArgumentException} that names the argument if it is negative. */
    public static void requireNotNegative(long value, String name) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative: " + value);
        }
    }
}
