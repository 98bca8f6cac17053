package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.PNCounter;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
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
