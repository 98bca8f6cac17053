package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.testing.OwnJvm;
import io.mdt.types.field.Till.Kind;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.AccumulatorMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An {@code addInto} that lacks heap or stack before it has changed anything loses nothing, and repeats nothing. */
class AddIntoErrorTest {
    private static final int KEYS = 3;

    static Stream<Arguments> manual() {
        return Till.cases(Kind.accumulators(), MergePolicy.manual());
    }

    static Stream<Arguments> byCount() {
        return Till.cases(Kind.accumulators(), MergePolicy.every(2 * KEYS));
    }

    static Stream<Arguments> byClock() {
        return Till.cases(Kind.accumulators(), MergePolicy.within(Duration.ofMillis(4)));
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aSnapshotLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, lists -> assertThat(lists.snapshot.get()).hasSize(lists.added.get()));
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aResetLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, lists -> lists.taken.addAll(lists.snapshotThenReset.get()));
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aMergeLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, lists -> lists.object.merge());
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aClosingViewLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, lists -> lists.addInAViewAndClose.run());
    }

    @ParameterizedTest
    @MethodSource("manual")
    void aDeadThreadsViewLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, lists -> {
            Job.run("a short-lived thread", lists::addToEachKey).finish();
            lists.object.mergeAll();
        });
    }

    @ParameterizedTest
    @MethodSource("byCount")
    void aMergeByCountLosesNothing(Kind kind, MergePolicy policy) {
        check(kind, policy, Lists::addToEachKey);
    }

    @ParameterizedTest
    @MethodSource("byClock")
    void aMergeByTheClockLosesNothing(Kind kind, MergePolicy policy) {
        check(
                kind,
                policy,
                lists -> Job.await("the clock merges", () -> {
                    lists.addToEachKey();
                    return lists.failures.get() > 0;
                }));
    }

    @Test
    void aMergeOfListsInAHeapThatIsReallyFullLosesNothing() throws Exception {
        String output = OwnJvm.run(
                ListsInAFullHeap.class,
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-XX:MarkSweepDeadRatio=0",
                "-XX:TieredStopAtLevel=1");

        assertThat(output.lines().filter(line -> line.startsWith("Accumulator")))
                .hasSize(4)
                .allMatch(line -> line.endsWith(": failed true, left 100000 of 100000"));
    }

    /** The error strikes at the first call of a merge, and in the middle of one. */
    private static void check(Kind kind, MergePolicy policy, Consumer<Lists> merge) {
        for (Supplier<Error> error : List.<Supplier<Error>>of(OutOfMemoryError::new, StackOverflowError::new)) {
            for (int successes : new int[] {0, 1}) {
                Job.run("the merging thread", () -> new Lists(kind, policy, error).check(merge, successes))
                        .finish();
            }
        }
    }

    /** Lists of consecutive numbers, in an accumulator or under a few keys of a map. */
    private static final class Lists {
        private final AtomicInteger added = new AtomicInteger();
        private final AtomicInteger successesLeft = new AtomicInteger(Integer.MAX_VALUE);
        private final AtomicInteger failures = new AtomicInteger();
        private final List<Integer> taken = new ArrayList<>();
        private final Mergeable<?> object;
        private final Consumer<Integer> addToKey;
        private final Runnable addInAViewAndClose;
        private final Supplier<List<Integer>> snapshot;
        private final Supplier<List<Integer>> snapshotThenReset;

        Lists(Kind kind, MergePolicy policy, Supplier<Error> error) {
            Consumer<List<Integer>> addNext = list -> list.add(added.getAndIncrement());
            BiConsumer<List<Integer>, List<Integer>> addInto = (target, source) -> {
                if (successesLeft.getAndDecrement() <= 0) {
                    failures.incrementAndGet();
                    throw error.get();
                }
                target.addAll(source);
            };
            if (kind == Kind.ACCUMULATOR) {
                Accumulator<List<Integer>> accumulator = Accumulator.create(ArrayList::new, addInto, policy);
                object = accumulator;
                addToKey = key -> accumulator.weakUpdate(addNext);
                addInAViewAndClose = () -> {
                    try (Accumulator.View<List<Integer>> view = accumulator.newView()) {
                        view.weakUpdate(addNext);
                    }
                };
                snapshot = accumulator::snapshot;
                snapshotThenReset = accumulator::snapshotThenReset;
            } else {
                AccumulatorMap<Integer, List<Integer>> map = AccumulatorMap.create(ArrayList::new, addInto, policy);
                object = map;
                addToKey = key -> map.weakUpdate(key, addNext);
                addInAViewAndClose = () -> {
                    try (AccumulatorMap.View<Integer, List<Integer>> view = map.newView()) {
                        IntStream.range(0, KEYS).forEach(key -> view.weakUpdate(key, addNext));
                    }
                };
                snapshot = () -> joined(map.snapshot());
                snapshotThenReset = () -> joined(map.snapshotThenReset());
            }
        }

        private static List<Integer> joined(Map<Integer, List<Integer>> lists) {
            return lists.values().stream().flatMap(List::stream).toList();
        }

        void addToEachKey() {
            IntStream.range(0, KEYS).forEach(addToKey::accept);
        }

        /** Updates go on between the failing merges, so that what a merge has left must share its view with more. */
        void check(Consumer<Lists> merge, int successes) {
            addToEachKey();
            object.mergeAll();

            successesLeft.set(successes);
            for (int attempt = 0; attempt < 3; attempt++) {
                try {
                    addToEachKey();
                    merge.accept(this);
                } catch (OutOfMemoryError | StackOverflowError mayFailTheCall) {
                    assertThat(failures).hasPositiveValue();
                }
            }
            successesLeft.set(Integer.MAX_VALUE);
            addToEachKey();

            // After a reset that succeeds, a merge may hand its state over with no call of addInto.
            if (successes == 0) {
                assertThat(failures).as("calls of addInto that failed").hasPositiveValue();
            }
            taken.addAll(snapshot.get());
            assertThat(taken)
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.range(0, added.get()).boxed().toList());
        }
    }
}
