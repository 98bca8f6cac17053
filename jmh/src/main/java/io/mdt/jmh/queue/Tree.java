package io.mdt.jmh.queue;

import static java.util.Objects.requireNonNull;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A node of a binary tree, with all that is below it. */
record Tree(int value, @Nullable Tree left, @Nullable Tree right) {
    /**
     * Returns a tree of the numbers from 1 to {@code size}, the same in every run. Each node splits its range at random,
     * so the work cannot be divided evenly in advance.
     */
    static Tree ofNumbers(int size) {
        return requireNonNull(ofRange(1, size, new SplittableRandom(0)));
    }

    private static @Nullable Tree ofRange(int first, int last, RandomGenerator random) {
        if (first > last) {
            return null;
        }
        int value = random.nextInt(first, last + 1);
        return new Tree(value, ofRange(first, value - 1, random), ofRange(value + 1, last, random));
    }
}
