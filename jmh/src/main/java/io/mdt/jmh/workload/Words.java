package io.mdt.jmh.workload;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Made-up words, whose hash codes are as irregular as those of real ones. */
final class Words {
    private static final int SHORTEST = 3;
    private static final int LONGEST = 10;

    private Words() {}

    /** Returns a text that is the same in every run. Equal words are one object, and their frequencies are Zipf's. */
    static String[] text(int length, int vocabularySize) {
        RandomGenerator random = new SplittableRandom(0);
        Zipf zipf = new Zipf(vocabularySize);
        String[] vocabulary = Stream.generate(() -> word(random))
                .distinct()
                .limit(vocabularySize)
                .toArray(String[]::new);
        return Stream.generate(() -> vocabulary[zipf.sample(random)])
                .limit(length)
                .toArray(String[]::new);
    }

    private static String word(RandomGenerator random) {
        int length = random.nextInt(SHORTEST, LONGEST + 1);
        return new String(random.ints(length, 'a', 'z' + 1).toArray(), 0, length);
    }
}
