package io.mdt.jmh.workload.keyed;

import io.mdt.jmh.workload.AbstractBenchmark;
import io.mdt.jmh.workload.Contender;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/**
 * The default balancing against another, in one JVM and in turns of a few rounds. A shared host can change its speed by a
 * factor of two from one second to the next, which hides a difference of a few percent between separate forks. Short turns
 * give both sides the same machine.
 *
 * <p>The score is that of both sides together. The result that matters is {@link Times#ratio}.
 */
@Threads(1)
public abstract class AbstractDuelBenchmark extends AbstractBenchmark {
    private static final int ROUNDS_PER_TURN = 8;
    static final int ROUNDS = 2 * ROUNDS_PER_TURN;

    /** The rival. With {@code MDT} the sides are alike, so the ratio shows the error of the method. */
    @Param({"MDT_PINNED", "MDT"})
    public Contender contender;

    private AbstractKeyedBenchmark ours;
    private AbstractKeyedBenchmark rival;

    /** The time that each side has taken in an iteration, for the same number of rounds. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Times {
        private long ourNanos;
        private long rivalNanos;

        @Setup(Level.Iteration)
        public void reset() {
            ourNanos = 0;
            rivalNanos = 0;
        }

        /** Returns our throughput over the rival's. JMH prints the sum over the iterations, and the suite their mean. */
        public double ratio() {
            return (double) rivalNanos / ourNanos;
        }
    }

    /** Returns the workload with the workers of one side started. */
    abstract AbstractKeyedBenchmark start(Contender side);

    @Setup
    public void setUp() {
        ours = start(Contender.MDT);
        rival = start(contender);
    }

    @TearDown
    public void stopWorkers() {
        ours.stopWorkers();
        rival.stopWorkers();
    }

    final void takeTurns(Times times) throws InterruptedException {
        times.ourNanos += timeTurn(ours);
        times.rivalNanos += timeTurn(rival);
    }

    /** The first round is not timed, since the other side's workers may still be looking for keys to steal. */
    private long timeTurn(AbstractKeyedBenchmark side) throws InterruptedException {
        side.runRound();
        long start = now();
        for (int round = 1; round < ROUNDS_PER_TURN; round++) {
            side.runRound();
        }
        return now() - start;
    }

    /** A test replaces the clock. */
    long now() {
        return System.nanoTime();
    }
}
