package io.mdt.types.contract;

import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static io.mdt.types.testing.DataType.Feature.STRONG_UPDATES;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Operations;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Under real threads, an accepted update is never lost and never applied twice. */
class TotalsTest {
    private static final int PER_THREAD = 10_000;
    private static final List<MergePolicy> POLICIES =
            List.of(MergePolicy.manual(), MergePolicy.every(7), MergePolicy.within(Duration.ofNanos(1)));

    @ForEachType
    void exactReadsHoldEveryFinishedUpdateAndNoneThatHasNotStarted(DataType type) {
        for (MergePolicy policy : POLICIES) {
            Subject subject = type.create(policy);
            AtomicInteger started = new AtomicInteger();
            AtomicLong finished = new AtomicLong();
            Runnable read = () -> {
                long atLeast = finished.get();
                assertThat(subject.exactCount()).as("under %s", policy).isBetween(atLeast, started.longValue());
            };

            Race.against(read, thread -> {
                for (int i = 0; i < PER_THREAD; i++) {
                    subject.operations().weakUpdate(started.getAndIncrement());
                    finished.incrementAndGet();
                }
            });

            read.run();
        }
    }

    @ForEachType
    void totalsSurviveEveryMixOfPullsMergesAndClosesAgainstMergeAll(DataType type) {
        for (MergePolicy policy : POLICIES) {
            Subject subject = type.create(policy);

            Race.against(subject.object()::mergeAll, thread -> {
                Random random = new Random(thread);
                for (int i = 0; i < PER_THREAD; i++) {
                    int number = i * Race.THREADS + thread;
                    if (type.has(STRONG_UPDATES) && random.nextInt(20) == 0) {
                        subject.operations().strongUpdate(number);
                    } else {
                        subject.operations().weakUpdate(number);
                    }
                    sometimesSynchronize(subject.object(), random);
                }
            });

            assertThat(subject.exactCount()).as("under %s", policy).isEqualTo(Race.THREADS * PER_THREAD);
        }
    }

    @ForEachType(with = LOCAL_READS)
    void anOwnerReadsEachOfItsUpdatesOnceWhileOthersMergeThem(DataType type) {
        Subject[] subjects =
                Stream.generate(type::create).limit(Race.THREADS * 25).toArray(Subject[]::new);
        Runnable mergeAll =
                () -> Stream.of(subjects).forEach(subject -> subject.object().mergeAll());

        Race.against(mergeAll, thread -> {
            for (int index = thread; index < subjects.length; index += Race.THREADS) {
                Operations operations = subjects[index].operations();
                for (int number = 0; number < DataType.COUNTED; number++) {
                    operations.weakUpdate(number);
                    assertThat(operations.strongCount()).isEqualTo(number + 1);
                    assertThat(operations.weakCount()).isEqualTo(number + 1);
                }
            }
        });
    }

    private static void sometimesSynchronize(Mergeable<?> object, Random random) {
        switch (random.nextInt(300)) {
            case 0 -> object.pull();
            case 1 -> object.merge();
            case 2 -> object.local().close();
            default -> {}
        }
    }
}
