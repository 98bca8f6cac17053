package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Tally;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.Accumulator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Reading a total while it grows must neither drop an update nor count one twice. */
class LostCountsTest {
    @Test
    void eachUpdateIsInExactlyOneResultOfSumThenResetOrInTheLastSum() {
        PNCounter counter = PNCounter.create();
        AtomicLong results = new AtomicLong();

        Race.against(() -> results.addAndGet(counter.sumThenReset()), 8, thread -> {
            for (int i = 1; i <= 200_000; i++) {
                counter.weakAdd(3);
                counter.strongDecrement();
                if (thread == 0 && i % 1_000 == 0) {
                    results.addAndGet(counter.sumThenReset());
                }
            }
        });

        assertThat(results.get() + counter.sum()).isEqualTo(8 * 200_000 * 2);
    }

    @Test
    void eachUpdateOfAKeyIsInExactlyOneResultOfSnapshotThenResetOrInTheLastSnapshot() {
        CounterMap<Integer> map = CounterMap.create();
        AtomicLongArray results = new AtomicLongArray(100);

        Race.against(() -> map.snapshotThenReset().forEach(results::addAndGet), 8, thread -> {
            for (int i = 1; i <= 100_000; i++) {
                map.weakAdd(i % 100, 3);
                map.strongAdd(i % 100, -1);
                if (thread == 0 && i % 1_000 == 0) {
                    map.snapshotThenReset().forEach(results::addAndGet);
                }
            }
        });

        map.snapshot().forEach(results::addAndGet);
        assertThat(IntStream.range(0, 100).mapToLong(results::get)).containsOnly(8 * 1_000 * 2L);
    }

    @Test
    void eachUpdateOfAnAccumulatorIsInExactlyOneResultOfSnapshotThenResetOrInTheLastSnapshot() {
        Accumulator<Tally> accumulator = Accumulator.create(Tally::new, Tally::add);
        AtomicLong results = new AtomicLong();
        Runnable reset = () -> results.addAndGet(accumulator.snapshotThenReset().count());

        Race.against(reset, 8, thread -> {
            for (int i = 1; i <= 100_000; i++) {
                accumulator.weakUpdate(Tally::increment);
                if (thread == 0 && i % 1_000 == 0) {
                    reset.run();
                }
            }
        });

        assertThat(results.get() + accumulator.snapshot().count()).isEqualTo(8 * 100_000);
    }

    @ForEachType
    void anExactReadNeverFallsOrOvershootsWhileThreadsStartAndDie(DataType type) {
        Subject subject = type.create();
        AtomicInteger started = new AtomicInteger();
        AtomicLong previous = new AtomicLong();
        Runnable read = () -> {
            long count = subject.exactCount();
            assertThat(count).isBetween(previous.getAndSet(count), started.longValue());
        };
        Runnable shortLife = () -> {
            for (int i = 0; i < 100; i++) {
                subject.operations().weakUpdate(started.getAndIncrement());
            }
        };

        Race.against(read, thread -> {
            for (int generation = 0; generation < 50; generation++) {
                Worker.runAndDie(shortLife);
            }
        });

        assertThat(subject.exactCount()).isEqualTo(Race.THREADS * 50 * 100);
    }
}
