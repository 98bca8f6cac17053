package io.mdt.runtime.internal;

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
}
