package io.mdt.types.contract;

import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static io.mdt.types.testing.DataType.Feature.STRONG_UPDATES;
import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Operations;
import io.mdt.types.testing.Subject;
import java.time.Duration;
import java.util.List;

class PolicyTest {
    private static final Duration SOON = Duration.ofMillis(5);

    @ForEachType
    void aNullPolicyIsRefused(DataType type) {
        assertRefusesNull("policy", () -> type.create(null));
    }

    @ForEachType
    void manualNeverMergesByCount(DataType type) {
        Subject subject = type.create(MergePolicy.manual());

        subject.operations().weakUpdates(0, 20_000);

        assertThat(subject.mergedCount()).isZero();
    }

    @ForEachType
    void everyMergesOnEachNthWeakUpdate(DataType type) {
        for (int interval : List.of(1, 3)) {
            Subject subject = type.create(MergePolicy.every(interval).orWithin(Duration.ofDays(1)));
            for (int made = 1; made <= 7; made++) {
                subject.operations().weakUpdate(made);
                assertThat(subject.mergedCount()).isEqualTo(made - made % interval);
            }
        }
    }

    @ForEachType(with = LOCAL_READS)
    void eachViewCountsForItselfAndItsMergeTakesASnapshot(DataType type) {
        Subject subject = type.create(MergePolicy.every(2));
        subject.operations().weakUpdate(0);
        subject.newView().operations().weakUpdates(1, 4);
        assertThat(subject.mergedCount()).isEqualTo(2);

        subject.operations().weakUpdate(4);

        assertThat(subject.operations().weakCount()).isEqualTo(4);
    }

    @ForEachType
    void theCountRestartsAtTheViewsOwnMerge(DataType type) {
        Subject subject = type.create(MergePolicy.every(3));
        subject.operations().weakUpdates(0, 2);
        subject.object().merge();

        subject.operations().weakUpdates(2, 4);
        assertThat(subject.mergedCount()).isEqualTo(2);
        subject.operations().weakUpdate(4);
        assertThat(subject.mergedCount()).isEqualTo(5);
    }

    @ForEachType
    void theCountRunsOnThroughPullAndMergeAll(DataType type) {
        Subject subject = type.create(MergePolicy.every(3));
        subject.operations().weakUpdate(0);
        subject.object().pull();
        subject.operations().weakUpdate(1);
        subject.object().mergeAll();

        subject.operations().weakUpdate(2);

        assertThat(subject.mergedCount()).isEqualTo(3);
    }

    @ForEachType(with = STRONG_UPDATES)
    void strongUpdatesAreNotCounted(DataType type) {
        Subject subject = type.create(MergePolicy.every(2));
        subject.operations().weakUpdate(0);

        subject.operations().strongUpdate(1);

        assertThat(subject.mergedCount()).isEqualTo(1);
    }

    @ForEachType(with = LOCAL_READS)
    void withinKeepsAThreadThatOnlyReadsUpToDate(DataType type) {
        Subject subject = type.create(MergePolicy.within(SOON));
        Operations writer = subject.newView().operations();
        assertThat(subject.operations().weakCount()).isZero();

        writer.weakUpdate(0);
        Await.until(() -> subject.operations().weakCount() == 1);
        writer.weakUpdate(1);
        Await.until(() -> subject.operations().weakCount() == 2);
    }
}
