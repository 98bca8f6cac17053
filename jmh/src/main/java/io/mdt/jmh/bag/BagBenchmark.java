package io.mdt.jmh.bag;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractBenchmark;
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
    /** A share ends with a merge, so it is the longest merge interval that has an effect. */
    private static final int SHARE = 32_768;

    private static final int SHARES_PER_ROUND = 16;
    private static final int ELEMENTS_PER_ROUND = SHARE * SHARES_PER_ROUND;

    @Param({MDT, "ConcurrentLinkedQueue", "synchronized list"})
    public String contender;

    @Param("4096")
    public int interval;

    private final Integer[] elements = boxedNumbers(SHARE);

    /** Never changes. Volatile, so that the JIT can neither coarsen a lock nor hoist the look-up of a view. */
    private volatile int share = SHARE;

    /** The round that the next share belongs to. Guarded by {@code this}. */
    private Round current;

    /** The shares of {@link #current} that threads have taken. Guarded by {@code this}. */
    private int sharesTaken;

    private record Bag(Consumer<Integer> add, Runnable merge, IntSupplier size) {
        static Bag of(AddOnlyBag<Integer> bag) {
            return new Bag(bag::weakAdd, bag::merge, () -> bag.snapshot().size());
        }

        static Bag of(Collection<Integer> rival) {
            return new Bag(rival::add, () -> {}, rival::size);
        }
    }

    /** One bag on its way to being full. */
    private record Round(Bag bag, AtomicInteger sharesFinished) {
        void checkSize(int shares) {
            checkTotal("elements in a bag", (long) shares * SHARE, bag.size().getAsInt());
        }
    }

    /** Remembers which round a thread has just added its share to. */
    @State(Scope.Thread)
    public static class Worker {
        private @Nullable Round round;

        @TearDown(Level.Invocation)
        public void checkBagIfFull() {
            if (round != null && round.sharesFinished.incrementAndGet() == SHARES_PER_ROUND) {
                round.checkSize(SHARES_PER_ROUND);
            }
        }
    }

    @Setup
    public synchronized void startRound() {
        sharesTaken = 0;
        current = new Round(createBag(), new AtomicInteger());
    }

    @Benchmark
    @OperationsPerInvocation(SHARE)
    public void add(Worker worker) {
        Round round = takeShare();
        Consumer<Integer> add = round.bag().add();
        for (int i = 0; i < share; i++) {
            add.accept(elements[i]);
        }
        round.bag().merge().run();
        worker.round = round;
    }

    @TearDown
    public synchronized void checkLastRound() {
        current.checkSize(sharesTaken);
    }

    private Bag createBag() {
        return switch (contender) {
            case MDT -> Bag.of(AddOnlyBag.<Integer>create(MergePolicy.every(interval)));
            case "ConcurrentLinkedQueue" -> Bag.of(new ConcurrentLinkedQueue<>());
            case "synchronized list" -> Bag.of(Collections.synchronizedList(new ArrayList<>(ELEMENTS_PER_ROUND)));
            default -> throw unknown(contender);
        };
    }

    private synchronized Round takeShare() {
        if (sharesTaken == SHARES_PER_ROUND) {
            startRound();
        }
        sharesTaken++;
        return current;
    }
}
