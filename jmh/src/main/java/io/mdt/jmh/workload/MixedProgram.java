package io.mdt.jmh.workload;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.crdt.ArrayCrdtCounter;
import io.mdt.crdt.MapCrdtCounter;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.vote.EVote;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;

/**
 * Stands for the rest of a real program. It uses all our types and their rivals in turn, under several policies and
 * with several element classes and comparators, so that the JIT sees many classes at each call in the code they share.
 */
final class MixedProgram {
    /** More than the calls after which the JIT stops profiling a method. */
    private static final int ROUNDS = 20_000;

    private static final Duration TIME_LIMIT = Duration.ofMillis(800);
    private static final int DISTINCT_ELEMENTS = 251;
    private static final int CANDIDATES = 5;
    private static final int ROUNDS_PER_MERGE = 16;
    private static final List<MergePolicy> POLICIES =
            List.of(MergePolicy.manual(), MergePolicy.every(5), MergePolicy.within(Duration.ofMillis(100)));

    /** Each uses one object, given the number of the round, and returns what it read. */
    private final List<IntFunction<Object>> steps = new ArrayList<>();

    private final List<Mergeable<?>> mergeables = new ArrayList<>();

    /** What each step read last, kept so that the JIT cannot drop the reads. */
    private final Object[] results;

    MixedProgram() {
        POLICIES.forEach(this::addCounters);
        addContainers(number -> number, Comparator.<Integer>reverseOrder());
        addContainers(number -> "element " + number, String.CASE_INSENSITIVE_ORDER);
        addContainers(Duration::ofSeconds, Comparator.comparingLong(Duration::toMillis));
        results = new Object[steps.size()];
    }

    void run() {
        long start = System.nanoTime();
        for (int round = 0; round < ROUNDS && System.nanoTime() - start < TIME_LIMIT.toNanos(); round++) {
            for (int step = 0; step < results.length; step++) {
                results[step] = steps.get(step).apply(round);
            }
            if (round % ROUNDS_PER_MERGE == 0) {
                mergeables.forEach(Mergeable::pull);
                mergeables.forEach(Mergeable::merge);
            } else if (round % ROUNDS_PER_MERGE == 1) {
                mergeables.forEach(Mergeable::mergeAll);
            }
        }
    }

    private void addCounters(MergePolicy policy) {
        PCounter growing = merged(PCounter.create(policy));
        PNCounter signed = merged(PNCounter.create(policy));
        BoundedCounter bounded = merged(BoundedCounter.create(Long.MAX_VALUE, policy));
        MapCrdtCounter map = merged(MapCrdtCounter.create(policy));
        ArrayCrdtCounter array = merged(ArrayCrdtCounter.create(1, policy));
        LongAdder adder = new LongAdder();
        ThreadLocal<AtomicLong> cell = ThreadLocal.withInitial(AtomicLong::new);
        steps.add(round -> {
            growing.weakIncrement();
            signed.weakDecrement();
            map.weakIncrement();
            array.weakIncrement();
            adder.increment();
            return List.of(
                    growing.weakValue(),
                    signed.strongIncrement(),
                    bounded.tryIncrement(),
                    adder.sum(),
                    cell.get().incrementAndGet());
        });
    }

    private <E extends Comparable<? super E>> void addContainers(IntFunction<E> newElement, Comparator<E> order) {
        List<E> elements =
                IntStream.range(0, DISTINCT_ELEMENTS).mapToObj(newElement).toList();
        IntFunction<E> element = round -> elements.get(round % DISTINCT_ELEMENTS);
        List<E> candidates = elements.subList(0, CANDIDATES);
        for (MergePolicy policy : POLICIES) {
            addBag(merged(AddOnlyBag.<E>create(policy)), element);
            addSet(merged(OrSet.<E>create(policy)), element);
            addSet(merged(OrSet.<E>create(order, policy)), element);
            addQueue(merged(HybridQueue.<E>create(policy)), element);
            EVote<E> election = merged(EVote.create(candidates, policy));
            steps.add(round -> election.vote(candidates.get(round % CANDIDATES)));
        }
        addRival(new ConcurrentSkipListSet<>(), element);
        addRival(new ConcurrentSkipListSet<>(order), element);
        addRival(Collections.synchronizedSet(new TreeSet<>()), element);
        addRival(Collections.synchronizedSet(new TreeSet<>(order)), element);
        addRival(ConcurrentHashMap.newKeySet(), element);
        addRival(new HashSet<>(), element);
        addRival(Collections.synchronizedList(new ArrayList<>()), element);
        addRivalQueue(new ConcurrentLinkedQueue<>(), element);
        addRivalQueue(new ArrayBlockingQueue<>(DISTINCT_ELEMENTS), element);
        addMessagePassingQueue(new MpmcArrayQueue<>(DISTINCT_ELEMENTS), element);
        addMessagePassingQueue(new MpmcUnboundedXaddArrayQueue<>(DISTINCT_ELEMENTS), element);
    }

    private <E> void addBag(AddOnlyBag<E> bag, IntFunction<E> element) {
        steps.add(round -> {
            bag.weakAdd(element.apply(round));
            return bag.weakContains(element.apply(round + 1));
        });
    }

    private <E> void addSet(OrSet<E> set, IntFunction<E> element) {
        steps.add(round -> {
            set.weakAdd(element.apply(round));
            set.weakRemove(element.apply(round + DISTINCT_ELEMENTS / 2));
            return set.weakContains(element.apply(2 * round)) == set.strongContains(element.apply(3 * round));
        });
    }

    private <E> void addQueue(HybridQueue<E> queue, IntFunction<E> element) {
        steps.add(round -> {
            queue.weakEnqueue(element.apply(round));
            queue.strongEnqueue(element.apply(round));
            Collection<E> drained = round % 2 == 0 ? new ArrayList<>() : new ArrayDeque<>();
            drained.add(requireNonNull(queue.strongDequeue()));
            return queue.strongDrainTo(drained, ROUNDS_PER_MERGE);
        });
    }

    private <E> void addRival(Collection<E> rival, IntFunction<E> element) {
        steps.add(round -> {
            rival.add(element.apply(round));
            rival.remove(element.apply(round + DISTINCT_ELEMENTS / 2));
            return rival.contains(element.apply(2 * round));
        });
    }

    private <E> void addRivalQueue(Queue<E> rival, IntFunction<E> element) {
        steps.add(round -> {
            rival.add(element.apply(round));
            return rival.remove();
        });
    }

    private <E> void addMessagePassingQueue(MessagePassingQueue<E> rival, IntFunction<E> element) {
        steps.add(round -> {
            rival.relaxedOffer(element.apply(round));
            rival.fill(() -> element.apply(round), 1);
            Collection<E> drained = round % 2 == 0 ? new ArrayList<>() : new ArrayDeque<>();
            drained.add(requireNonNull(rival.relaxedPoll()));
            return rival.drain(drained::add, 1);
        });
    }

    private <M extends Mergeable<?>> M merged(M mergeable) {
        mergeables.add(mergeable);
        return mergeable;
    }
}
