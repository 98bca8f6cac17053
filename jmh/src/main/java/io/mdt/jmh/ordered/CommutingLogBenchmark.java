package io.mdt.jmh.ordered;

import io.mdt.runtime.ordered.EarlyScheduler;
import io.mdt.runtime.ordered.RequestClasses;
import io.mdt.types.counter.PNCounter;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/**
 * A log of reads and of writes that commute, on a {@link CountedList}. Both contenders are the early scheduler.
 *
 * <p>For MDT the writes are a concurrent class, and update a counter that the scheduler merges. For
 * "writes as a sequential class" they are a sequential class, so a plain field does, and nothing is merged.
 */
public class CommutingLogBenchmark extends AbstractLogBenchmark {
    private static final int REQUESTS = 10_000;
    private static final Access READ = new Access(0, /* writes= */ false);
    private static final Access WRITE = new Access(0, /* writes= */ true);

    @Param({MDT, "writes as a sequential class"})
    public String contender;

    /** The number of requests in the log. */
    @Param("" + REQUESTS)
    public int size;

    /** The length of the list. */
    @Param("10000")
    public int keys;

    @Param("90")
    public int writePercent;

    @Override
    CheckedLog createLog() {
        List<LogEntry> log = new LogShape(/* shards= */ 1, keys, writePercent, /* hotPercent= */ 0).generate(size);
        Shard list = Shard.linkedList(keys);
        RequestClasses.Builder<Access> classes =
                RequestClasses.<Access>builder().concurrent(READ).conflict(READ, WRITE);
        return switch (contender) {
            case MDT -> {
                PNCounter total = PNCounter.create();
                Replica replica =
                        Replica.early(schedulerOf(classes.concurrent(WRITE)).merging(total));
                yield new CheckedLog(log, CountedList.withCounter(list, total), replica);
            }
            case "writes as a sequential class" -> {
                Replica replica = Replica.early(schedulerOf(classes.sequential(WRITE)));
                yield new CheckedLog(log, CountedList.withPlainTotal(list), replica);
            }
            default -> throw unknown(contender);
        };
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void apply() throws InterruptedException, ExecutionException {
        applyLog();
    }

    private EarlyScheduler.Builder<Access> schedulerOf(RequestClasses.Builder<Access> classes) {
        return EarlyScheduler.builder(classes.build()).workers(workers);
    }
}
