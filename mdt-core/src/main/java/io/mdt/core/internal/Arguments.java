package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;

/** Checks of arguments. */
public final class Arguments {
    private Arguments() {}

    /** Returns the value, or throws an {@link IllegalArgumentException} that names it if it is below one. */
    public static int requirePositive(int value, String name) {
        return (int) requirePositive((long) value, name);
    }

    /** Does the same for a {@code long}. */
    public static long requirePositive(long value, String name) {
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

    /** Returns the policy, or throws an {@link IllegalArgumentException} with the reason if it has shared views. */
    public static MergePolicy requirePrivateViews(MergePolicy policy, String reason) {
        if (requireNonNull(policy, "policy").hasSharedViews()) {
            throw new IllegalArgumentException("policy must not have shared views, because " + reason + ": " + policy);
        }
        return policy;
    }
}
