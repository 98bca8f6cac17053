package io.mdt.types.contract;

import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static io.mdt.types.testing.DataType.Feature.STRONG_UPDATES;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Operations;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import org.junit.jupiter.api.AutoClose;

/** Who sees which update, through the operations on the object, which find the calling thread's view. */
class VisibilityTest {
    @AutoClose
    private final Worker other = new Worker();

    @ForEachType
    void aWeakUpdateIsPendingUntilItsOwnThreadMerges(DataType type) {
        Subject subject = type.create();
        subject.operations().weakUpdate(0);

        other.run(subject.object()::merge);
        subject.object().pull();
        assertThat(subject.object().local().hasPending()).isTrue();
        assertThat(subject.mergedCount()).isZero();

        subject.object().merge();
        assertThat(subject.object().local().hasPending()).isFalse();
        assertThat(subject.mergedCount()).isEqualTo(1);
    }

    @ForEachType(with = LOCAL_READS)
    void aStrongReadAddsWhatOthersMergedAndAWeakReadWaitsForAPull(DataType type) {
        Subject subject = type.create();
        Operations operations = subject.operations();
        operations.weakUpdate(0);
        other.run(() -> {
            operations.weakUpdates(1, 3);
            subject.object().merge();
            operations.weakUpdates(3, 7);
        });

        assertThat(operations.strongCount()).isEqualTo(3);
        assertThat(operations.weakCount()).isEqualTo(1);
        subject.object().pull();
        assertThat(operations.weakCount()).isEqualTo(3);
    }

    @ForEachType(with = {LOCAL_READS, STRONG_UPDATES})
    void aWeakReadMissesItsOwnThreadsStrongUpdateUntilAMerge(DataType type) {
        Subject subject = type.create();
        subject.operations().weakUpdate(0);
        subject.operations().strongUpdate(1);

        assertThat(subject.mergedCount()).isEqualTo(1);
        assertThat(subject.operations().weakCount()).isEqualTo(1);
        subject.object().merge();
        assertThat(subject.operations().weakCount()).isEqualTo(2);
    }

    @ForEachType
    void anExactReadHoldsTheUpdatesOfIdleDeadAndUntiedViewsOnce(DataType type) {
        Subject subject = type.create();
        other.run(() -> subject.operations().weakUpdate(0));
        Worker.runAndDie(() -> subject.operations().weakUpdates(1, 3));
        subject.newView().operations().weakUpdates(3, 7);

        assertThat(subject.exactCount()).isEqualTo(7);
        assertThat(other.call(() -> subject.object().local().hasPending())).isFalse();
        other.run(subject.object()::merge);
        assertThat(subject.exactCount()).isEqualTo(7);
    }

    @ForEachType(with = LOCAL_READS)
    void mergeAllChangesNoWeakRead(DataType type) {
        Subject subject = type.create();
        subject.operations().weakUpdate(0);
        other.run(() -> subject.operations().weakUpdates(1, 3));

        subject.object().mergeAll();

        assertThat(subject.operations().strongCount()).isEqualTo(3);
        assertThat(subject.operations().weakCount()).isEqualTo(1);
        assertThat(other.call(subject.operations()::weakCount)).isEqualTo(2);
    }

    @ForEachType
    void toStringIsShortAndMergesNothing(DataType type) {
        Subject subject = type.create();
        subject.operations().weakUpdates(0, 500);
        subject.object().merge();
        subject.operations().weakUpdate(500);

        assertThat(subject.object().toString()).hasSizeLessThan(100).doesNotContain("@");
        assertThat(subject.object().local().toString()).hasSizeLessThan(100).doesNotContain("@");
        assertThat(subject.object().local().hasPending()).isTrue();
    }
}
