package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random pipelines with tiny queues and fan-out, on executors that are small, full, or shut down on the way. */
class PipelineStressTest extends PipelineFixture {
    private static final List<Balancing> BALANCINGS = List.of(Balancing.values());
    private static final int EVENTS = 40;
    private static final int DOUBLING_STAGES = 3;

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void everyEventPassesOnceAndSerialStagesKeepTheOrder(int seed) throws Exception {
        Random random = new Random(seed);
        KeyedExecutor executor = randomExecutor(random, BALANCINGS.get(seed % BALANCINGS.size()));
        boolean allSerial = seed % 2 == 0;
        Pipeline.Builder<Integer, Integer> builder = numbersOn(executor);
        for (int index = 0; index < DOUBLING_STAGES; index++) {
            boolean serial = allSerial || random.nextBoolean();
            builder = builder.then(randomStage(random, serial), doubling(serial));
        }
        int shutdownAt = random.nextInt(3 * EVENTS);
        try (Pipeline<Integer> pipeline = builder.end(randomStage(random, true), handled::addAll)) {
            for (int event = 0; event < EVENTS; event++) {
                if (event == shutdownAt) {
                    executor.shutdownNow();
                }
                pipeline.put(event);
            }
        }

        List<Integer> arrived = allSerial ? handled : handled.stream().sorted().toList();
        assertThat(arrived).isEqualTo(range(0, EVENTS << DOUBLING_STAGES));
    }

    private KeyedExecutor randomExecutor(Random random, Balancing balancing) {
        KeyedExecutor.Builder settings =
                KeyedExecutor.builder().workers(1 + random.nextInt(3)).balancing(balancing);
        if (random.nextInt(3) > 0) {
            settings.capacity(1, random.nextBoolean() ? WhenFull.BLOCK : WhenFull.REJECT);
        }
        return executor(settings);
    }

    private static Stage randomStage(Random random, boolean serial) {
        Stage stage = serial ? Stage.serial("serial") : Stage.parallel("parallel");
        Stage tiny = stage.capacity(1 + random.nextInt(4)).maxBatch(1 + random.nextInt(4));
        return random.nextInt(4) == 0 ? tiny.blocking(2) : tiny;
    }

    private static Stage.Handler<Integer, Integer> doubling(boolean serial) {
        AtomicBoolean running = new AtomicBoolean();
        return (batch, emit) -> {
            if (running.getAndSet(true) && serial) {
                throw new AssertionError("two batches of a serial stage overlap");
            }
            for (int event : batch) {
                emit.accept(2 * event);
                emit.accept(2 * event + 1);
            }
            running.set(false);
        };
    }
}
