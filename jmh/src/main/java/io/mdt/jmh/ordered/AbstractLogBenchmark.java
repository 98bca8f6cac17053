package io.mdt.jmh.ordered;

import io.mdt.jmh.common.AbstractBenchmark;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/**
 * JMH's thread hands a whole log to a {@link Replica}, and waits for the replies. An operation is one request.
 *
 * <p>The replies and the final state of every round are checked, and the state is reset, outside the measured time.
 * The workers live for the whole trial.
 */
@Threads(1)
public abstract class AbstractLogBenchmark extends AbstractBenchmark {
    @Param("2")
    public int workers;

    private CheckedLog log;

    abstract CheckedLog createLog();

    @Setup
    public void setUp() {
        log = createLog();
        // Young collections would rearrange the nodes, and so change the cost of a walk, for those who allocate only.
        System.gc();
    }

    final void applyLog() throws InterruptedException, ExecutionException {
        log.apply();
    }

    @TearDown(Level.Invocation)
    public void checkRound() {
        log.checkThenReset();
    }

    @TearDown
    public void stopWorkers() {
        log.stop();
    }
}
