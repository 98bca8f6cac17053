package io.mdt.jmh.ordered;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The mix of requests in a log. Each is drawn by itself, with a uniform key. If there are several shards, one request
 * in a hundred is for all of them.
 *
 * @param keys the number of keys in each shard
 * @param hotPercent the share of the other requests that goes to the first shard, or 0 for equal shares
 */
record LogShape(int shards, int keys, int writePercent, int hotPercent) {
    private static final int GLOBAL_PERCENT = 1;
    private static final long SEED = 1;

    /** Returns the same log on every call. Entries of one class share their {@link Access}, as they would an enum. */
    List<LogEntry> generate(int size) {
        RandomGenerator random = new SplittableRandom(SEED);
        List<Access> classes = Access.all(shards);
        return IntStream.rangeClosed(1, size)
                .mapToObj(position -> {
                    Access access = new Access(drawShard(random), happens(writePercent, random));
                    return new LogEntry(classes.get(classes.indexOf(access)), random.nextInt(keys), position);
                })
                .toList();
    }

    private int drawShard(RandomGenerator random) {
        if (shards == 1) {
            return 0;
        }
        if (happens(GLOBAL_PERCENT, random)) {
            return Access.ALL_SHARDS;
        }
        if (hotPercent == 0) {
            return random.nextInt(shards);
        }
        return happens(hotPercent, random) ? 0 : random.nextInt(1, shards);
    }

    private static boolean happens(int percent, RandomGenerator random) {
        return random.nextInt(100) < percent;
    }
}
