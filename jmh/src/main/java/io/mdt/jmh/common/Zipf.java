package io.mdt.jmh.common;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Zipf's distribution with exponent 1: the first rank is twice as likely as the second, and so on. */
public final class Zipf {
    /** For each rank, its weight plus those of all ranks before it. */
    private final double[] cumulativeWeights;

    public Zipf(int ranks) {
        if (ranks <= 0) {
            throw new IllegalArgumentException("ranks must be positive: " + ranks);
        }
        cumulativeWeights = new double[ranks];
        double sum = 0;
        for (int rank = 0; rank < ranks; rank++) {
            sum += 1.0 / (rank + 1);
            cumulativeWeights[rank] = sum;
        }
    }

    /** Returns a rank, counted from zero. It takes a binary search, so draw before the measured time. */
    public int sample(RandomGenerator random) {
        double point = random.nextDouble(cumulativeWeights[cumulativeWeights.length - 1]);
        int index = Arrays.binarySearch(cumulativeWeights, point);
        return index >= 0 ? index : -index - 1;
    }
}
