package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Requests.together;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shapes of conflicts in which a small part of the load could make the rest run one request at a time. */
class MappingShapesTest {
    private static final int SHARDS = 64;
    private static final int WORKERS = 8;

    private final RequestClasses.Builder<String> builder = RequestClasses.builder();

    @Test
    void writesToShardsRunAtOnceBesideAScanThatOutweighsEach() {
        declareShards(SHARDS);
        declareScan("scan", 2, "write", SHARDS);
        Callable<Boolean> write = together(WORKERS);
        List<CompletableFuture<Boolean>> replies = new ArrayList<>();
        try (EarlyScheduler<String> scheduler =
                EarlyScheduler.builder(builder.build()).workers(WORKERS).build()) {
            for (int shard = 0; shard < WORKERS; shard++) {
                replies.add(scheduler.submit("write" + shard, write));
            }
        }

        assertThat(replies.stream().map(CompletableFuture::join)).containsOnly(true);
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "1, 50", "3, 2", "10, 4"})
    void scansThatWeighLessThanAllWritesLeaveThemParallel(int scans, int weight) {
        declareShards(SHARDS);
        for (int scan = 0; scan < scans; scan++) {
            declareScan("scan" + scan, weight, "write", SHARDS);
        }

        assertThat(writesAtOnce()).isEqualTo(WORKERS);
    }

    @Test
    void aScanLeavesWritesParallelBesideOneHotShard() {
        declareShards(SHARDS);
        declareScan("scan", 2, "write", SHARDS);
        builder.weight("write0", 5);

        assertThat(writesAtOnce()).isEqualTo(WORKERS);
    }

    @ParameterizedTest
    @CsvSource({"write", "add"})
    void aScanLeavesWritesParallelIfEachShardAlsoHasAConcurrentClass(String scanned) {
        declareShards(SHARDS);
        for (int shard = 0; shard < SHARDS; shard++) {
            builder.concurrent("add" + shard).conflict("add" + shard, "write" + shard);
        }
        declareScan("scan", 2, scanned, SHARDS);

        assertThat(writesAtOnce()).isEqualTo(WORKERS);
    }

    @Test
    void shardsThatConflictOnlyWithTheirNeighboursRunAtOnce() {
        declareShards(SHARDS);
        for (int shard = 0; shard < SHARDS; shard++) {
            builder.conflict("write" + shard, "write" + (shard + 1) % SHARDS);
        }

        assertThat(writesAtOnce()).isGreaterThanOrEqualTo(WORKERS / 2);
    }

    @Test
    void heavyShardsRunAtOnceThoughLightScansOutnumberThem() {
        declareShards(SHARDS);
        for (int shard = 0; shard < SHARDS; shard++) {
            builder.weight("write" + shard, 100);
        }
        for (int scan = 0; scan < 2 * SHARDS; scan++) {
            declareScan("scan" + scan, 1, "write", SHARDS);
        }

        assertThat(writesAtOnce()).isEqualTo(WORKERS);
    }

    @Test
    void aScanThatOutweighsAllWritesStaysConcurrent() {
        declareShards(SHARDS);
        declareScan("scan", 2 * SHARDS, "write", SHARDS);

        assertThat(plan().get("scan")).isEqualTo(Assignment.concurrentOn(0, 1, 2, 3, 4, 5, 6, 7));
    }

    private void declareShards(int shards) {
        for (int shard = 0; shard < shards; shard++) {
            builder.sequential("write" + shard);
        }
    }

    private void declareScan(String name, int weight, String scanned, int shards) {
        builder.concurrent(name).weight(name, weight);
        for (int shard = 0; shard < shards; shard++) {
            builder.conflict(name, scanned + shard);
        }
    }

    private Map<String, Assignment> plan() {
        RequestClasses<String> classes = builder.build();
        Map<String, Assignment> mapping = MappingPlanner.plan(classes, WORKERS);
        MappingRules.check(classes, mapping, WORKERS);
        return mapping;
    }

    /** Counts writes that have no worker in common. */
    private int writesAtOnce() {
        Map<String, Assignment> mapping = plan();
        Set<Integer> busy = new HashSet<>();
        int writes = 0;
        for (int shard = 0; shard < SHARDS; shard++) {
            Set<Integer> workers = mapping.get("write" + shard).workers();
            if (Collections.disjoint(busy, workers)) {
                busy.addAll(workers);
                writes++;
            }
        }
        return writes;
    }
}
