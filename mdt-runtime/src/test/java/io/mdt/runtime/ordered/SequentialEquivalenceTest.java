package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Requests.heldUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.mdt.core.Mergeable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the scheduler to one thread that runs the same log, and merges after each request. */
class SequentialEquivalenceTest {
    private static final int SEEDS = Integer.getInteger("ordered.seeds", 48);
    private static final int MOST_WORKERS = 6;
    private static final List<Integer> CAPACITIES = List.of(1, 2, 3, 4, 7, 256);

    /** Runs a request on a worker, with whatever delays a test wants around it. */
    private interface Timing {
        long apply(Machine machine, int position) throws Exception;
    }

    static List<Arguments> machinesAndModes() {
        List<Arguments> cases = new ArrayList<>();
        for (Waiting waiting : Waiting.values()) {
            cases.add(arguments(Named.<Function<Workload, Machine>>of("plain", Machine.Plain::new), waiting));
            cases.add(arguments(Named.<Function<Workload, Machine>>of("merged", Machine.Merged::new), waiting));
        }
        return cases;
    }

    @ParameterizedTest
    @MethodSource("machinesAndModes")
    void repliesAndStateAreThoseOfOneThread(Function<Workload, Machine> machines, Waiting waiting) {
        Random seeds = new Random(waiting.name().hashCode());
        for (int round = 0; round < SEEDS; round++) {
            long seed = seeds.nextLong();
            Random random = new Random(seed);
            Workload workload = Workload.random(random);
            int workers = 1 + round % MOST_WORKERS;
            EarlyScheduler.Builder<Integer> builder = EarlyScheduler.builder(workload.classes())
                    .workers(workers)
                    .waiting(waiting)
                    .capacity(CAPACITIES.get(random.nextInt(CAPACITIES.size())));
            if (random.nextInt(3) == 0) {
                // The workers that this leaves out can only steal.
                builder.mapping(MappingPlanner.plan(workload.classes(), 1 + random.nextInt(workers)));
            }
            check("seed " + seed, workload, machines, builder, SequentialEquivalenceTest::sometimesLate);
        }
    }

    @ParameterizedTest
    @MethodSource("machinesAndModes")
    void theCheckCatchesAConflictThatIsLeftOut(Function<Workload, Machine> machines, Waiting waiting) {
        RequestClasses.Builder<Integer> classes =
                RequestClasses.<Integer>builder().sequential(0).sequential(1);
        EarlyScheduler.Builder<Integer> unaware =
                EarlyScheduler.builder(classes.build()).workers(2).waiting(waiting);
        Workload workload = new Workload(classes.conflict(0, 1).build(), List.of(0, 1));
        CountDownLatch overtaken = new CountDownLatch(1);
        Timing secondFirst = (machine, position) -> {
            if (position == 0) {
                heldUntil(overtaken).call();
            }
            long reply = machine.apply(position);
            overtaken.countDown();
            return reply;
        };

        assertThatThrownBy(() -> check("the twin", workload, machines, unaware, secondFirst))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("replies of the twin");
    }

    @SuppressWarnings("ThreadPriorityCheck") // It only varies the interleaving.
    private static long sometimesLate(Machine machine, int position) {
        if (position % 13 == 0) {
            Thread.yield();
        }
        return machine.apply(position);
    }

    private static void check(
            String name,
            Workload workload,
            Function<Workload, Machine> machines,
            EarlyScheduler.Builder<Integer> builder,
            Timing timing) {
        Machine reference = machines.apply(workload);
        List<Long> expected = runOnThisThread(workload, reference);

        Machine machine = machines.apply(workload);
        List<CompletableFuture<Long>> replies = new ArrayList<>();
        try (EarlyScheduler<Integer> scheduler =
                builder.merging(machine.mergeables()).build()) {
            for (int requestClass : workload.log()) {
                int position = replies.size();
                replies.add(scheduler.submit(requestClass, () -> timing.apply(machine, position)));
            }
        }

        List<Long> actual = replies.stream().map(reply -> reply.getNow(null)).toList();
        assertThat(actual).as("replies of %s", name).isEqualTo(expected);
        assertThat(machine.state()).as("state of %s", name).isEqualTo(reference.state());
    }

    private static List<Long> runOnThisThread(Workload workload, Machine machine) {
        List<Long> replies = new ArrayList<>();
        List<Mergeable<?>> mergeables = List.of(machine.mergeables());
        for (int position = 0; position < workload.log().size(); position++) {
            replies.add(machine.apply(position));
            mergeables.forEach(Mergeable::merge);
        }
        return replies;
    }
}
