package io.mdt.jmh.ordered;

import io.mdt.runtime.ordered.EarlyScheduler;
import io.mdt.runtime.ordered.Waiting;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;

/** Reads and writes of a {@link ShardedStore}. MDT is the early scheduler with its defaults. */
public abstract class AbstractShardedLogBenchmark extends AbstractLogBenchmark {
    @Param("1")
    public int shards;

    @Param("1")
    public int writePercent;

    /** The first shard's share of the requests, or 0 for equal shares. */
    @Param("0")
    public int hotPercent;

    /** How many requests the dependency graph holds. More are dearer to insert, and fewer wake the submitter more. */
    @Param("150")
    public int graphCapacity;

    final CheckedLog createLog(String contender, int size, int keys, IntFunction<Shard> newShard) {
        List<LogEntry> log = new LogShape(shards, keys, writePercent, hotPercent).generate(size);
        List<Shard> store =
                Stream.generate(() -> newShard.apply(keys)).limit(shards).toList();
        return new CheckedLog(log, new ShardedStore(store), createReplica(contender));
    }

    private Replica createReplica(String contender) {
        EarlyScheduler.Builder<Access> early =
                EarlyScheduler.builder(Access.requestClasses(shards)).workers(workers);
        return switch (contender) {
            case MDT -> Replica.early(early);
            case "MDT barrier" -> Replica.early(early.waiting(Waiting.BARRIER));
            case "MDT spinning" -> Replica.early(early.waiting(Waiting.SPINNING));
            case "sequential execution" -> Replica.sequential();
            case "dependency graph" -> Replica.graph(workers, graphCapacity);
            default -> throw unknown(contender);
        };
    }
}
