package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Assignment.concurrentOn;
import static io.mdt.runtime.ordered.Assignment.sequentialOn;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MappingPlannerTest {
    private static final List<String> TWO_SHARDS = List.of("read1", "read2", "write1", "write2", "readAll", "writeAll");

    @Test
    void everyPlanObeysTheRules() {
        Random random = new Random(1);
        for (int round = 0; round < 2_000; round++) {
            RequestClasses<Integer> classes = Workload.randomClasses(random);
            int workers = 1 + random.nextInt(round % 10 == 0 ? 100 : 8);
            assertThatNoException()
                    .as("round %d", round)
                    .isThrownBy(() -> MappingRules.check(classes, MappingPlanner.plan(classes, workers), workers));
        }
    }

    @Test
    void classesThatAlternateEachGetAllWorkers() {
        assertThat(MappingPlanner.plan(Op.CLASSES, 4))
                .containsEntry(Op.READ, concurrentOn(0, 1, 2, 3))
                .containsEntry(Op.ADD, concurrentOn(0, 1, 2, 3))
                .containsEntry(Op.RESET, sequentialOn(0, 1, 2, 3));
    }

    @Test
    void aLoneClassGetsAllWorkersIfConcurrentAndOneIfSequential() {
        assertThat(MappingPlanner.plan(declare("read").build(), 3)).containsEntry("read", concurrentOn(0, 1, 2));
        assertThat(MappingPlanner.plan(declare("write").build(), 3)).containsEntry("write", sequentialOn(0));
    }

    @Test
    void twoShardsStayApartAndAReadOfBothMeetsOneWorkerOfEach() {
        assertThat(MappingPlanner.plan(twoShards(TWO_SHARDS).build(), 4))
                .containsEntry("read1", concurrentOn(0, 1))
                .containsEntry("write1", sequentialOn(0, 1))
                .containsEntry("read2", concurrentOn(2, 3))
                .containsEntry("write2", sequentialOn(2, 3))
                .containsEntry("readAll", sequentialOn(0, 2))
                .containsEntry("writeAll", sequentialOn(0, 1, 2, 3));
    }

    @Test
    void twoShardsStayApartInAnyOrderOfDeclaration() {
        List<String> names = new ArrayList<>(TWO_SHARDS);
        Random random = new Random(2);
        for (int round = 0; round < 50; round++) {
            Collections.shuffle(names, random);
            Map<String, Assignment> mapping =
                    MappingPlanner.plan(twoShards(names).build(), 4);
            assertThat(List.of(mapping.get("write1"), mapping.get("write2")))
                    .as("%s", names)
                    .containsExactlyInAnyOrder(sequentialOn(0, 1), sequentialOn(2, 3));
        }
    }

    @Test
    void aHeavyReadOfBothShardsStaysConcurrent() {
        RequestClasses<String> classes =
                twoShards(TWO_SHARDS).weight("readAll", 100).build();
        assertThat(MappingPlanner.plan(classes, 4)).containsEntry("readAll", concurrentOn(0, 1, 2, 3));
    }

    @Test
    void workersAreSharedOutByWeight() {
        RequestClasses<String> classes =
                twoShards(TWO_SHARDS).weight("read1", 3).build();
        assertThat(MappingPlanner.plan(classes, 8))
                .containsEntry("read1", concurrentOn(0, 1, 2, 3, 4, 5))
                .containsEntry("read2", concurrentOn(6, 7));
    }

    @Test
    void moreShardsThanWorkersAreSpreadEvenlyAndMeetNobody() {
        RequestClasses.Builder<String> builder = RequestClasses.builder();
        for (int shard = 0; shard < 12; shard++) {
            builder.concurrent("read" + shard).sequential("write" + shard).conflict("read" + shard, "write" + shard);
        }
        assertThat(classesByWorkers(MappingPlanner.plan(builder.build(), 3)))
                .isEqualTo(Map.of(Set.of(0), 8L, Set.of(1), 8L, Set.of(2), 8L));
    }

    @Test
    void independentSequentialClassesAreBalancedByWeight() {
        RequestClasses<String> classes = declare("write1", "write2", "write3", "writeHot")
                .weight("writeHot", 3)
                .build();
        Map<String, Assignment> mapping = MappingPlanner.plan(classes, 2);
        assertThat(mapping).containsEntry("writeHot", sequentialOn(0));
        assertThat(classesByWorkers(mapping)).isEqualTo(Map.of(Set.of(0), 1L, Set.of(1), 3L));
    }

    @Test
    void anIndependentSequentialClassGetsAWorkerToItselfIfItsWeightFillsOne() {
        RequestClasses.Builder<String> builder =
                declare("read1", "write1", "write2").conflict("read1", "write1");
        assertThat(MappingPlanner.plan(builder.build(), 4))
                .containsEntry("write1", sequentialOn(0, 1, 2))
                .containsEntry("write2", sequentialOn(3));
        assertThat(MappingPlanner.plan(builder.weight("read1", 100).build(), 4))
                .containsEntry("read1", concurrentOn(0, 1, 2, 3));
    }

    private static Map<Set<Integer>, Long> classesByWorkers(Map<String, Assignment> mapping) {
        return mapping.values().stream().collect(groupingBy(Assignment::workers, counting()));
    }

    private static RequestClasses.Builder<String> twoShards(List<String> names) {
        RequestClasses.Builder<String> builder = declare(names.toArray(String[]::new));
        names.forEach(name -> builder.conflict("writeAll", name));
        return builder.conflict("write1", "read1")
                .conflict("write2", "read2")
                .conflict("readAll", "write1")
                .conflict("readAll", "write2");
    }

    /** Reads are concurrent, and writes sequential. */
    private static RequestClasses.Builder<String> declare(String... names) {
        RequestClasses.Builder<String> builder = RequestClasses.builder();
        for (String name : names) {
            if (name.startsWith("read")) {
                builder.concurrent(name);
            } else {
                builder.sequential(name);
            }
        }
        return builder;
    }
}
