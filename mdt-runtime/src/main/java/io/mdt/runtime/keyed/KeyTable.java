package io.mdt.runtime.keyed;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a lane is home to. It chains the keys' own queues, so unlike a {@code HashMap} it allocates nothing
 * per key, runs no user code to remove one, and shrinks.
 */
final class KeyTable {
    private static final int MIN_CAPACITY = 1024;

    private @Nullable KeyQueue[] buckets = new KeyQueue[MIN_CAPACITY];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    boolean hasHash(int hash) {
        KeyQueue queue = buckets[hash & (buckets.length - 1)];
        while (queue != null && queue.hash != hash) {
            queue = queue.nextInBucket;
        }
        return queue != null;
    }

    /** Calls the key's {@code equals}. */
    @Nullable
    KeyQueue find(Object key, int hash) {
        KeyQueue queue = buckets[hash & (buckets.length - 1)];
        while (queue != null && !(queue.hash == hash && (queue.key == key || isEqual(key, queue)))) {
            queue = queue.nextInBucket;
        }
        return queue;
    }

    void add(KeyQueue queue) {
        if (size == buckets.length) {
            resize(2 * size);
        }
        link(queue, buckets);
        size++;
    }

    void remove(KeyQueue queue) {
        int bucket = queue.hash & (buckets.length - 1);
        if (buckets[bucket] == queue) {
            buckets[bucket] = queue.nextInBucket;
        } else {
            KeyQueue before = buckets[bucket];
            while (before != null && before.nextInBucket != queue) {
                before = before.nextInBucket;
            }
            if (before != null) {
                before.nextInBucket = queue.nextInBucket;
            }
        }
        size--;
    }

    /** Gives back the memory that a burst of keys needed. */
    void shrink() {
        if (buckets.length > MIN_CAPACITY && size < buckets.length / 8) {
            resize(Math.max(MIN_CAPACITY, 4 * Integer.highestOneBit(size)));
        }
    }

    void forEach(Consumer<KeyQueue> action) {
        for (KeyQueue first : buckets) {
            for (KeyQueue queue = first; queue != null; ) {
                KeyQueue next = queue.nextInBucket;
                action.accept(queue);
                queue = next;
            }
        }
    }

    private void resize(int capacity) {
        @Nullable KeyQueue[] resized = new KeyQueue[capacity];
        forEach(queue -> link(queue, resized));
        buckets = resized;
    }

    private static boolean isEqual(Object key, KeyQueue queue) {
        return queue.key != null && key.equals(queue.key);
    }

    private static void link(KeyQueue queue, @Nullable KeyQueue[] buckets) {
        int bucket = queue.hash & (buckets.length - 1);
        queue.nextInBucket = buckets[bucket];
        buckets[bucket] = queue;
    }
}
