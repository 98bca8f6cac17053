package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Assignment.concurrentOn;
import static io.mdt.runtime.ordered.Assignment.sequentialOn;
import static io.mdt.runtime.ordered.Op.ADD;
import static io.mdt.runtime.ordered.Op.READ;
import static io.mdt.runtime.ordered.Op.RESET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each test changes a mapping that obeys the rules. */
class MappingRulesTest {
    private final Map<Op, Assignment> mapping =
            new EnumMap<>(Map.of(READ, concurrentOn(0, 1), ADD, concurrentOn(0, 1), RESET, sequentialOn(0, 1, 2)));

    @Test
    void aMappingThatObeysTheRulesIsCopiedAndUsed() {
        Map<Op, Assignment> given = Map.copyOf(mapping);
        EarlyScheduler.Builder<Op> builder = Op.scheduler(3).mapping(mapping);
        mapping.clear();
        try (EarlyScheduler<Op> scheduler = builder.build()) {
            assertThat(scheduler.mapping()).isEqualTo(given);
            assertThatThrownBy(scheduler.mapping()::clear).isInstanceOf(UnsupportedOperationException.class);
        }
    }

    @Test
    void everyClassNeedsAWorker() {
        mapping.put(ADD, concurrentOn());
        assertRefused("rule 1", "ADD");
        mapping.remove(ADD);
        assertRefused("rule 1", "ADD");
    }

    @Test
    void aClassThatConflictsWithItselfMustBeSequential() {
        mapping.put(RESET, concurrentOn(0, 1));
        assertRefused("rule 2", "RESET");
    }

    @Test
    void concurrentClassesThatConflictNeedTheSameWorkers() {
        mapping.put(ADD, concurrentOn(0, 1, 2));
        assertRefused("rule 3", "READ", "ADD");
    }

    @Test
    void aSequentialClassNeedsAllWorkersOfAConcurrentRival() {
        mapping.put(RESET, sequentialOn(1, 2));
        assertRefused("rule 4", "RESET", "READ");
    }

    @Test
    void sequentialClassesThatConflictNeedAWorkerInCommon() {
        mapping.put(READ, sequentialOn(0));
        mapping.put(ADD, sequentialOn(1));
        assertRefused("rule 5", "READ", "ADD");
    }

    @Test
    void aWorkerMustExist() {
        mapping.put(RESET, sequentialOn(0, 1, 3));
        assertRefused("RESET", "worker 3");
        mapping.put(RESET, sequentialOn(-1, 0, 1));
        assertRefused("RESET", "worker -1");
    }

    private void assertRefused(String... words) {
        WorkerThreads threads = new WorkerThreads();
        assertThatIllegalArgumentException()
                .isThrownBy(Op.scheduler(3).mapping(mapping).threadFactory(threads)::build)
                .withMessageContainingAll(words);
        assertThat(threads.all()).isEmpty();
    }
}
