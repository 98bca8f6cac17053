package io.mdt.types.counter;

import static io.mdt.types.testing.Memory.sizeOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.testing.SerializableTester;
import io.mdt.testing.LookalikeThread;
import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergingLongAdderTest {
    /** Over twenty times what it takes on average to be found busy. */
    private static final int MANY = 200_000;

    private final MergingLongAdder adder = new MergingLongAdder();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void answersAsALongAdderDoes(boolean withCell) {
        if (withCell) {
            adder.claimCell();
        }
        LongAdder model = new LongAdder();
        Random random = new Random(2018);
        List<Function<LongAdder, Object>> reads = List.of(
                LongAdder::sum,
                LongAdder::longValue,
                LongAdder::intValue,
                LongAdder::doubleValue,
                LongAdder::floatValue,
                LongAdder::shortValue,
                LongAdder::toString);

        for (int step = 0; step < 5_000; step++) {
            long amount = random.nextBoolean() ? random.nextLong() : random.nextInt(-5, 5);
            int operation = random.nextInt(20);
            assertThat(perform(adder, operation, amount)).isEqualTo(perform(model, operation, amount));
            reads.forEach(read -> assertThat(read.apply(adder)).isEqualTo(read.apply(model)));
            assertThat(adder.getAsLong()).isEqualTo(model.sum());
        }
    }

    private static long perform(LongAdder target, int operation, long amount) {
        switch (operation) {
            case 0 -> {
                return target.sumThenReset();
            }
            case 1 -> target.reset();
            case 2, 3, 4 -> target.increment();
            case 5, 6, 7 -> target.decrement();
            default -> target.add(amount);
        }
        return 0;
    }

    @Test
    void itIsAsSmallAsALongAdderUntilAThreadIsBusy() {
        adder.increment();
        assertThat(sizeOf(adder)).isEqualTo(sizeOf(new LongAdder()));

        addMany();

        assertThat(adder.cellOf(Thread.currentThread())).isNotNull();
        assertThat(Allocation.bytesOfRepeating(this::addMany)).isLessThan(MANY / 10);
        assertThat(adder.sum()).isEqualTo(1 + 3L * MANY);
    }

    @Test
    void aDeadThreadsCellPassesOnWithItsCountAndDoesNotHoldIt() throws InterruptedException {
        for (int heir = 1; heir <= 3; heir++) {
            Thread thread = new LookalikeThread(this::addMany);
            thread.start();
            thread.join();

            assertThat(adder.cellOf(thread)).isNotNull();
            assertThat(adder.sum()).isEqualTo((long) heir * MANY);
        }

        Worker worker = new Worker();
        worker.run(this::addMany);
        Reference<Thread> ended = worker.closeAndForget();
        Await.collected(ended);
        assertThat(adder.sum()).isEqualTo(4L * MANY);
    }

    @Test
    void threadsWithOneIdDoNotShareACell() throws InterruptedException {
        List<LookalikeThread> threads = IntStream.range(0, 8)
                .mapToObj(number ->
                        new LookalikeThread(() -> IntStream.range(0, 5).forEach(round -> addMany())))
                .toList();
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }

        assertThat(adder.sum()).isEqualTo(8L * 5 * MANY);
    }

    @Test
    void racingResetsLoseNothingAndNeverGoBelowZero() {
        AtomicLong taken = new AtomicLong();
        Runnable drain = () -> {
            assertThat(adder.sum()).isNotNegative();
            long sum = adder.sumThenReset();
            assertThat(sum).isNotNegative();
            taken.addAndGet(sum);
        };

        Race.against(drain, thread -> {
            for (int round = 0; round < 10; round++) {
                addMany();
                drain.run();
            }
        });

        assertThat(taken.get() + adder.sum()).isEqualTo(10L * Race.THREADS * MANY);
    }

    @Test
    void itIsStoredAsItsSum() {
        addMany();

        MergingLongAdder copy = SerializableTester.reserialize(adder);
        copy.increment();

        assertThat(copy.sum()).isEqualTo(MANY + 1);
        assertThat(adder.sum()).isEqualTo(MANY);
    }

    private void addMany() {
        for (int update = 0; update < MANY; update++) {
            adder.increment();
        }
    }
}
