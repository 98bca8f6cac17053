package io.mdt.examples;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jctools.queues.MpmcArrayQueue;

/** Three jobs, each done first with the usual tool and then with a mergeable type. */
public final class Migration {
    private Migration() {}

    public static long lettersBefore(List<String> words) {
        LongAdder letters = new LongAdder();
        words.parallelStream().forEach(word -> letters.add(word.length()));
        return letters.sumThenReset();
    }

    public static long lettersAfter(List<String> words) {
        LongAdder letters = new MergingLongAdder();
        words.parallelStream().forEach(word -> letters.add(word.length()));
        return letters.sumThenReset();
    }

    public static Map<String, Long> countsBefore(List<String> words) {
        Map<String, LongAdder> counts = new ConcurrentHashMap<>();
        words.parallelStream()
                .forEach(word ->
                        counts.computeIfAbsent(word, key -> new LongAdder()).increment());
        Map<String, Long> result = new HashMap<>();
        counts.forEach((word, count) -> result.put(word, count.sum()));
        return result;
    }

    public static Map<String, Long> countsAfter(List<String> words) {
        CounterMap<String> counts = CounterMap.create();
        words.parallelStream().forEach(counts::weakIncrement);
        return counts.snapshot();
    }

    public static List<String> batchBefore(List<String> words) {
        MpmcArrayQueue<String> queue = new MpmcArrayQueue<>(1024);
        words.forEach(queue::offer);
        List<String> batch = new ArrayList<>();
        queue.drain(batch::add, 256);
        return batch;
    }

    public static List<String> batchAfter(List<String> words) {
        HybridQueue<String> queue = HybridQueue.bounded(1024);
        words.forEach(queue::weakEnqueue); // Like offer, it returns false if the queue is full.
        queue.merge();
        List<String> batch = new ArrayList<>();
        queue.strongDrainTo(batch, 256);
        return batch;
    }
}
