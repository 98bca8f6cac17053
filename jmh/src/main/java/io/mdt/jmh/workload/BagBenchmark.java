package io.mdt.jmh.workload;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Threads fill a shared bag, then a fresh one, so that memory stays bounded. An operation is one add.
 *
 * <p>A bag is filled in shares, which go to whichever thread asks next: no thread waits for another, and none runs
 * ahead into bags of its own. The thread that finishes a bag's last share checks its size outside the measured time,
 * because {@link ConcurrentLinkedQueue} has to walk its nodes for that.
 */
public class BagBenchmark extends AbstractBenchmark {
    /** A share ends with a merge, so this is also the longest merge interval that has an effect. */
    private static final int SHARE = 32_768;

    private static final int SHARES_PER_BAG = 16;
    private static final int BAG_SIZE = SHARE * SHARES_PER_BAG;

    @Param({"MDT", "LINKED_QUEUE", "SYNCHRONIZED_LIST"})
    public Contender contender;

    @Param("4096")
    public int interval;

    private final Integer[] elements = boxedNumbers(SHARE);

    /** Never changes. Volatile, so that the JIT can neither coarsen a lock nor hoist the look-up of a view. */
    private volatile int share = SHARE;

    /** The bag that the next share belongs to. Guarded by {@code this}. */
    private Bag current;

    /** The shares of {@link #current} that threads have taken. Guarded by {@code this}. */
    private int sharesTaken;

    private record Bag(Consumer<Integer> add, Runnable merge, IntSupplier size, AtomicInteger sharesFinished) {
        static Bag of(AddOnlyBag<Integer> bag) {
            return new Bag(bag::weakAdd, bag::merge, () -> bag.snapshot().size(), new AtomicInteger());
        }

        static Bag of(Collection<Integer> rival) {
            return new Bag(rival::add, () -> {}, rival::size, new AtomicInteger());
        }
    }

    /** Remembers which bag a thread has just added its share to. */
    @State(Scope.Thread)
    public static class Worker {
        private @Nullable Bag bag;

        @TearDown(Level.Invocation)
        public void checkBagIfFull() {
            if (bag != null && bag.sharesFinished().incrementAndGet() == SHARES_PER_BAG) {
                checkTotal("elements in a full bag", BAG_SIZE, bag.size().getAsInt());
            }
        }
    }

    @Setup
    public synchronized void startBag() {
        sharesTaken = 0;
        current = switch (contender) {
            case MDT -> Bag.of(AddOnlyBag.<Integer>create(MergePolicy.every(interval)));
            case LINKED_QUEUE -> Bag.of(new ConcurrentLinkedQueue<>());
            case SYNCHRONIZED_LIST -> Bag.of(Collections.synchronizedList(new ArrayList<>(BAG_SIZE)));
            default -> throw contender.unsupported();
        };
    }

    @Benchmark
    @OperationsPerInvocation(SHARE)
    public void add(Worker worker) {
        Bag bag = takeShare();
        Consumer<Integer> add = bag.add();
        for (int i = 0; i < share; i++) {
            add.accept(elements[i]);
        }
        bag.merge().run();
        worker.bag = bag;
    }

    @TearDown
    public synchronized void checkLastBag() {
        checkTotal(
                "elements in the last bag",
                (long) sharesTaken * SHARE,
                current.size().getAsInt());
    }

    private synchronized Bag takeShare() {
        if (sharesTaken == SHARES_PER_BAG) {
            startBag();
        }
        sharesTaken++;
        return current;
    }
}
