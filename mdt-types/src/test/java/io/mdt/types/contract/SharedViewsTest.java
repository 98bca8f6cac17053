package io.mdt.types.contract;

import static io.mdt.types.testing.DataType.Feature.FIXED_SIZE;
import static io.mdt.types.testing.DataType.Feature.SHARED_VIEWS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.List;

/** What takes threads or time to show. The model test has the rest. */
class SharedViewsTest {
    private static final MergePolicy SHARED = MergePolicy.manual().withSharedViews();

    @ForEachType
    void aTypeServesThemOrSaysWhyNot(DataType type) {
        assertThat(type.create().object().hasSharedViews()).isFalse();
        if (type.has(SHARED_VIEWS)) {
            assertThat(type.create(SHARED).object().hasSharedViews()).isTrue();
        } else {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> type.create(SHARED))
                    .withMessageContainingAll("policy", "shared views", "because");
        }
    }

    @ForEachType(with = SHARED_VIEWS)
    void anyThreadsMergeTakesEveryThreadsUpdates(DataType type) {
        Subject subject = type.create(SHARED);
        try (Worker other = new Worker()) {
            other.run(() -> subject.operations().weakUpdates(0, 3));
            assertThat(subject.mergedCount()).isZero();

            subject.object().merge();

            assertThat(subject.mergedCount()).isEqualTo(3);
        }
    }

    @ForEachType(with = SHARED_VIEWS)
    void theClockMergesThemAgainAfterItHasRested(DataType type) throws InterruptedException {
        Subject subject = type.create(MergePolicy.within(Duration.ofMillis(2)).withSharedViews());
        for (int number = 0; number < 3; number++) {
            long expected = number + 1L;
            subject.operations().weakUpdate(number);

            Await.until(() -> subject.operations().strongCount() == expected);
            Thread.sleep(10);
        }
    }

    @ForEachType(with = SHARED_VIEWS)
    void moreThreadsThanViewsLoseAndRepeatNothing(DataType type) {
        int threads = 8 * Runtime.getRuntime().availableProcessors();
        int each = 100_000 / threads;
        for (MergePolicy policy :
                List.of(MergePolicy.manual(), MergePolicy.every(7), MergePolicy.within(Duration.ofNanos(200_000)))) {
            Subject subject = type.create(policy.withSharedViews());
            Runnable rival = () -> {
                subject.object().merge();
                assertThat(subject.exactCount()).isBetween(0L, (long) threads * each);
            };

            Race.against(
                    rival, threads, thread -> subject.operations().weakUpdates(thread * each, (thread + 1) * each));

            assertThat(subject.exactCount()).isEqualTo((long) threads * each);
        }
    }

    @ForEachType(with = SHARED_VIEWS)
    void theyDoNotHoldAThread(DataType type) {
        Subject subject = type.create(SHARED);
        Worker worker = new Worker();
        worker.run(() -> subject.operations().weakUpdate(0));

        Reference<Thread> thread = worker.closeAndForget();

        Await.collected(thread);
        assertThat(subject.exactCount()).isEqualTo(1);
    }

    /** The numbers are small enough for their boxes to be cached. */
    @ForEachType(with = {SHARED_VIEWS, FIXED_SIZE})
    void anUpdateAllocatesNothing(DataType type) {
        Subject subject = type.create(SHARED);
        int updates = 100_000;

        long bytes = Allocation.bytesOfRepeating(() -> {
            for (int update = 0; update < updates; update++) {
                subject.operations().weakUpdate(update % 100);
            }
        });

        assertThat(bytes).isLessThan(updates / 10);
    }
}
