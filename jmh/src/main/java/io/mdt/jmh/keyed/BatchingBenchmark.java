package io.mdt.jmh.keyed;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * A ring of 500 stages in random order, each a key with a count for its state. JMH's thread gives each stage 100 tasks,
 * and a stage's first 150 tasks each submit one to the next stage. So the workers feed one another, and keys have
 * batches waiting even where one submitter could not keep ahead of them.
 */
public class BatchingBenchmark extends AbstractKeyedBenchmark {
    private static final int STAGES = 500;
    private static final int GIVEN_PER_STAGE = 100;
    private static final int PASSED_ON_PER_STAGE = 150;
    private static final int TASKS_PER_STAGE = GIVEN_PER_STAGE + PASSED_ON_PER_STAGE;
    private static final int TASKS = STAGES * TASKS_PER_STAGE;

    @Param({MDT, SIMPLE, GUAVA, BUCKETS})
    public String contender;

    @Param("" + TASKS)
    public int size;

    private final Round round = new Round();
    private final List<Stage> ring = new ArrayList<>();
    private KeyCounts counts;

    @Setup
    public void setUp() {
        Dispatcher dispatcher = startWorkers(contender);
        int stages = size / TASKS_PER_STAGE;
        counts = new KeyCounts(stages);
        List<Executor> executors = new ArrayList<>();
        for (int key = 0; key < stages; key++) {
            executors.add(dispatcher.executorOf(key));
        }
        Collections.shuffle(executors, new Random(0));
        executors.forEach(executor -> ring.add(new Stage(ring.size(), executor)));
        for (int given = 0; given < GIVEN_PER_STAGE; given++) {
            ring.forEach(stage -> round.add(stage.executor, stage));
        }
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        round.run();
        checkTotal("tasks", size, counts.sumThenReset());
    }

    private final class Stage implements Runnable {
        private final int position;
        private final Executor executor;
        private final Runnable ending = round.newEnding();

        Stage(int position, Executor executor) {
            this.position = position;
            this.executor = executor;
        }

        @Override
        public void run() {
            long count = counts.increment(position);
            if (count <= PASSED_ON_PER_STAGE) {
                Stage next = ring.get((position + 1) % ring.size());
                next.executor.execute(next);
            } else if (count == TASKS_PER_STAGE) {
                ending.run();
            }
        }
    }
}
