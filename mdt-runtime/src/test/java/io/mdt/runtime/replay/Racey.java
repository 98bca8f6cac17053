package io.mdt.runtime.replay;

import static java.util.concurrent.TimeUnit.HOURS;

import io.mdt.types.counter.PCounter;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** A program whose result is a hash of its interleaving. */
final class Racey {
    static final int THREADS = 3;
    private static final int ROUNDS = 4;

    private final Schedule schedule;
    private final Delays delays;
    private final Lock lock;
    private final Condition allArrived;
    private final HybridQueue<Long> queue = HybridQueue.create();
    private final PCounter counter = PCounter.create();

    /** Touched in sections. */
    private long sectionHash;

    // These are guarded by the lock.
    private long lockHash;
    private long nanosLeft;
    private int arrivals;

    /** Holds a thread back before a step. Its first step, number zero, is a section. */
    interface Delays {
        void before(int thread, int step) throws InterruptedException;

        static Delays seeded(long seed) {
            return (thread, step) -> {
                SplittableRandom random = new SplittableRandom(mix(mix(seed, thread), step));
                if (random.nextInt(8) == 0) {
                    LockSupport.parkNanos(random.nextInt(100_000));
                }
            };
        }
    }

    /** What the timed waits had left is apart from the hash, since it varies even if the interleaving does not. */
    record Result(long hash, long nanosLeft) {}

    private Racey(Schedule schedule, Delays delays) {
        this.schedule = schedule;
        this.delays = delays;
        this.lock = schedule.newLock();
        this.allArrived = lock.newCondition();
    }

    static Result run(Schedule schedule, Delays delays) {
        Racey racey = new Racey(schedule, delays);
        Executable[] bodies = {() -> racey.work(0), () -> racey.work(1), () -> racey.work(2)};
        Programs.run(schedule, bodies);
        List<Long> merged = new ArrayList<>();
        racey.queue.strongDrainTo(merged, Integer.MAX_VALUE);
        Collections.addAll(merged, racey.sectionHash, racey.lockHash);
        return new Result(merged.stream().reduce(0L, Racey::mix), racey.nanosLeft);
    }

    private void work(int thread) throws InterruptedException {
        int step = 0;
        delays.before(thread, step++);
        schedule.section(() -> mergeAndMark(thread));
        long seen = thread;
        for (int round = 1; round <= ROUNDS; round++) {
            delays.before(thread, step++);
            queue.weakEnqueue(seen);
            counter.weakAdd(thread + 1);
            schedule.tick(seen & 3);
            delays.before(thread, step++);
            schedule.section(() -> mergeAndMark(thread));
            seen = mix(seen, counter.weakValue());
            delays.before(thread, step++);
            if (!lock.tryLock()) {
                seen = mix(seen, round);
                lock.lock();
            }
            try {
                delays.before(thread, step++);
                lockHash = mix(lockHash, seen);
                awaitOthers(thread, round);
                lockHash = mix(lockHash, thread);
                seen = lockHash;
            } finally {
                lock.unlock();
            }
        }
    }

    private void mergeAndMark(int thread) {
        queue.merge();
        counter.merge();
        sectionHash = mix(sectionHash, thread);
    }

    private void awaitOthers(int thread, int round) throws InterruptedException {
        arrivals++;
        allArrived.signalAll();
        while (arrivals < round * THREADS) {
            if (thread == 0) {
                allArrived.await();
            } else {
                long left = allArrived.awaitNanos(HOURS.toNanos(1));
                nanosLeft += left;
            }
        }
    }

    private static long mix(long hash, long value) {
        return new SplittableRandom(31 * hash + value).nextLong();
    }
}
