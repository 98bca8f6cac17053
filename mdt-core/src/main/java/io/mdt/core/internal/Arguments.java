package io.mdt.core.internal;

/** Checks of arguments. */
public final class Arguments {
    private Arguments() {}

    /** Returns the value, or throws an {@link IllegalArgumentException} that names it if it is below one. */
    public static int requirePositive(int value, String name) {
        if (value < 1) {
            throw new IllegalArgumentException(name + " must be positive: " + value);
        }
        return value;
    }

    /** Throws an {@link IllegalArgumentException} that names the argument if it is negative. */
    public static void requireNotNegative(long value, String name) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative: " + value);
        }
    }
}
