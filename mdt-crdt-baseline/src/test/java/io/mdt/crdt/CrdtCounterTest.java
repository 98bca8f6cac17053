package io.mdt.crdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.core.MergePolicy;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The two counters differ only in their replicas. The model tests of mdt-types drive both through every operation. */
class CrdtCounterTest {
    private static final int UPDATES = 200_000;

    @Test
    void eachReadSeesItsOwnPartOfTheUpdates() {
        MapCrdtCounter counter = MapCrdtCounter.create();
        counter.weakAdd(10);
        counter.weakDecrement();
        counter.newView().weakAdd(100);

        assertThat(counter.strongAdd(-1000)).isEqualTo(-1000);
        assertThat(counter.weakValue()).isEqualTo(9);
        assertThat(counter.strongValue()).isEqualTo(-991);
        assertThat(counter.sum()).isEqualTo(-891);
        assertThat(counter.weakValue()).isEqualTo(9);
    }

    @Test
    void arrayRefusesAReplicaTooMany() {
        ArrayCrdtCounter counter = ArrayCrdtCounter.create(2);
        counter.newView().weakIncrement();
        counter.newView().weakIncrement();

        assertThatIllegalStateException().isThrownBy(counter::weakIncrement).withMessageContaining("all 2 replicas");
        assertThat(counter.strongIncrement()).isEqualTo(1);
        assertThat(counter.sum()).isEqualTo(3);
    }

    @Test
    void arrayNeedsAReplica() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ArrayCrdtCounter.create(0))
                .withMessageContaining("replicas");
    }

    @Test
    void closedViewHandsItsReplicaOn() {
        ArrayCrdtCounter counter = ArrayCrdtCounter.create(1);
        ArrayCrdtCounter.View closed = counter.newView();
        closed.weakAdd(5);
        closed.close();
        counter.weakAdd(2);

        assertThat(counter.sum()).isEqualTo(7);
        assertThat(closed.weakValue()).isEqualTo(5);
        assertThat(closed.strongValue()).isEqualTo(7);
    }

    @Test
    void deadThreadHandsItsReplicaOn() throws InterruptedException {
        ArrayCrdtCounter counter = ArrayCrdtCounter.create(1);
        Thread thread = new Thread(counter::weakDecrement);
        thread.start();
        thread.join();

        assertThat(counter.weakValue()).isEqualTo(-1);
    }

    @Test
    void entryThatWouldWrapIsRefused() {
        MapCrdtCounter counter = MapCrdtCounter.create();
        counter.weakAdd(Long.MAX_VALUE);

        assertThatExceptionOfType(ArithmeticException.class).isThrownBy(counter::weakIncrement);
        assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> counter.strongAdd(Long.MIN_VALUE));
        assertThat(counter.sum()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void racingResetsCountEachUpdateOnce() {
        MapCrdtCounter counter = MapCrdtCounter.create(MergePolicy.every(100));
        AtomicLong taken = new AtomicLong();

        Race.run(worker -> repeat(counter::weakIncrement), () -> taken.addAndGet(counter.sumThenReset()));

        assertThat(taken.get() + counter.sum()).isEqualTo(Race.WORKERS * UPDATES);
    }

    @Test
    void racingSumHoldsAPrefixOfEachViewsUpdates() {
        ArrayCrdtCounter counter = ArrayCrdtCounter.create(Race.WORKERS);
        Runnable upAndDown = () -> {
            counter.weakIncrement();
            counter.weakDecrement();
        };

        Race.run(worker -> repeat(upAndDown), () -> assertThat(counter.sum()).isBetween(0L, (long) Race.WORKERS));

        assertThat(counter.sum()).isZero();
    }

    private static void repeat(Runnable update) {
        for (int i = 0; i < UPDATES; i++) {
            update.run();
        }
    }
}
