package io.mdt.jmh.workload;

import io.mdt.runtime.ordered.EarlyScheduler;
import io.mdt.runtime.ordered.Waiting;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;

/** Reads and writes of a {@link ShardedStore}. {@link Contender#MDT} is the early scheduler with its defaults. */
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

    final CheckedLog createLog(Contender contender, int size, int keys, IntFunction<Shard> newShard) {
        List<LogEntry> log = new LogShape(shards, keys, writePercent, hotPercent).generate(size);
        List<Shard> store =
                Stream.generate(() -> newShard.apply(keys)).limit(shards).toList();
        return new CheckedLog(log, new ShardedStore(store), createReplica(contender));
    }

    private Replica createReplica(Contender contender) {
        EarlyScheduler.Builder<Access> early =
                EarlyScheduler.builder(Access.requestClasses(shards)).workers(workers);
        return switch (contender) {
            case MDT -> Replica.early(early);
            case EARLY_BARRIER -> Replica.early(early.waiting(Waiting.BARRIER));
            case EARLY_SPINNING -> Replica.early(early.waiting(Waiting.SPINNING));
            case EARLY_STEALING -> Replica.early(early.waiting(Waiting.STEALING));
            case SEQUENTIAL_REPLICA -> Replica.sequential();
            case GRAPH_SCHEDULER -> Replica.graph(workers, graphCapacity);
            default -> throw contender.unsupported();
        };
    }
}
