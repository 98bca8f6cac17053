package io.mdt.jmh.ordered;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.runtime.replay.Schedule;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Workers take steps: each computes by itself, and then holds a shared lock for a few instructions. Under a
 * {@link Schedule}, a worker ticks before it computes.
 *
 * <p>An operation is about one microsecond of computing, so that a round is as long for long steps as for short ones.
 * Every round must count all steps, and one that is deterministic or replayed must repeat their order.
 */
public class ScheduleBenchmark extends AbstractProgramBenchmark {
    private static final int MICROSECONDS_OF_WORK = 100_000;
    /** A token of {@link Blackhole#consumeCPU} takes about two nanoseconds. */
    private static final int TOKENS_PER_MICROSECOND = 500;

    private static final long SEED = 1;

    @Param({"MDT deterministic", "MDT recording", "MDT replaying", "ReentrantLock"})
    public String contender;

    /** The mean length of a step's computing. A step takes from half of it to one and a half times it. */
    @Param("1")
    public int stepMicroseconds;

    /** The microseconds of computing in a round, of all workers together. */
    @Param("" + MICROSECONDS_OF_WORK)
    public int size;

    /** The tokens of each step of each worker. */
    private int[][] steps;

    private byte[] recording = new byte[0];
    private long expectedOrder;

    /** Guarded by the round's lock. */
    private static final class Tally {
        long steps;
        long order;
    }

    @Setup
    public void drawSteps() {
        RandomGenerator random = new SplittableRandom(SEED);
        int mean = stepMicroseconds * TOKENS_PER_MICROSECOND;
        int stepsEach = size / workers / stepMicroseconds;
        steps = Stream.generate(
                        () -> random.ints(stepsEach, mean / 2, mean + mean / 2).toArray())
                .limit(workers)
                .toArray(int[][]::new);
    }

    /** Records anew for each iteration: a replay of cold code's order would wait wherever that was held up. */
    @Setup(Level.Iteration)
    public void runFirstTime() {
        if (contender.equals("MDT deterministic")) {
            expectedOrder = runUnder(Schedule.deterministic()).order;
        } else if (contender.equals("MDT replaying")) {
            ByteArrayOutputStream log = new ByteArrayOutputStream();
            expectedOrder = runUnder(Schedule.recording(log)).order;
            recording = log.toByteArray();
        }
    }

    @Benchmark
    @OperationsPerInvocation(MICROSECONDS_OF_WORK)
    public void run() throws InterruptedException, ExecutionException {
        Tally tally = switch (contender) {
            case "MDT deterministic" -> repeatUnder(Schedule.deterministic());
            case "MDT recording" -> runUnder(Schedule.recording(OutputStream.nullOutputStream()));
            case "MDT replaying" -> repeatUnder(Schedule.replaying(new ByteArrayInputStream(recording)));
            case "ReentrantLock" -> runFreely();
            default -> throw unknown(contender);
        };
        checkTotal("steps", (long) workers * steps[0].length, tally.steps);
    }

    private Tally repeatUnder(Schedule schedule) {
        Tally tally = runUnder(schedule);
        if (tally.order != expectedOrder) {
            throw new IllegalStateException("the steps did not repeat their order");
        }
        return tally;
    }

    private Tally runUnder(Schedule schedule) {
        Tally tally = new Tally();
        Lock lock = schedule.newLock();
        schedule.run(workers, worker -> takeSteps(worker, schedule::tick, lock, tally));
        return tally;
    }

    private Tally runFreely() throws InterruptedException, ExecutionException {
        Tally tally = new Tally();
        Lock lock = new ReentrantLock();
        sumOverWorkers(worker -> {
            takeSteps(worker, tokens -> {}, lock, tally);
            return 0L;
        });
        return tally;
    }

    private void takeSteps(int worker, LongConsumer tick, Lock lock, Tally tally) {
        for (int tokens : steps[worker]) {
            tick.accept(tokens);
            Blackhole.consumeCPU(tokens);
            lock.lock();
            try {
                tally.steps++;
                tally.order = OrderHash.extend(tally.order, worker);
            } finally {
                lock.unlock();
            }
        }
    }
}
