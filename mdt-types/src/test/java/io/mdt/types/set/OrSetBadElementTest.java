package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An element on which the order throws costs a dead thread no other update, and a live one is told which it is. */
class OrSetBadElementTest {
    private static final int GOOD = 1_000;

    private final OrSet<Job> set = OrSet.create(this::compare);
    /** Four to each priority, in order. */
    private final List<Job> good =
            IntStream.range(0, GOOD).mapToObj(id -> new Job(id / 4, id, null)).toList();

    private long comparisons;
    private volatile boolean outOfMemory;

    enum Flaw {
        THROWS_IN_A_TIE,
        THROWS_AGAINST_EVERYTHING,
        /** As a string among numbers does. */
        THROWS_EXCEPT_AGAINST_ITS_LIKE
    }

    private record Job(int priority, int id, Flaw flaw) {}

    @Test
    void ofTwoElementsThatOnlyClashWithEachOtherTheLaterIsDropped() {
        List<Job> distinct =
                IntStream.range(0, GOOD).mapToObj(id -> new Job(id, id, null)).toList();
        Job bad = new Job(500, -1, Flaw.THROWS_IN_A_TIE);

        Worker.runAndDie(() -> {
            distinct.forEach(set::weakAdd);
            set.weakAdd(bad);
        });

        assertReportsOnce(List.of(bad), distinct);
    }

    @ParameterizedTest
    @EnumSource
    void aDeadThreadLosesOnlyTheBadElementWhereverItCame(Flaw flaw) {
        for (int position : new int[] {0, 1, 2, 399, 400, 401, 402, 403, 404, 512, GOOD - 1, GOOD}) {
            Job bad = new Job(100, -1, flaw);
            List<Job> jobs = new ArrayList<>(good);
            jobs.add(position, bad);

            Worker.runAndDie(() -> jobs.forEach(set::weakAdd));

            assertReportsOnce(List.of(bad), good);
            set.asSet().clear();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDeadThreadLosesOnlyTheBadElementsHoweverTheyAreMixedIn(Flaw flaw) {
        List<Job> bad = IntStream.range(0, 50)
                .mapToObj(id -> new Job(5 * id, -1 - id, flaw))
                .toList();
        for (int seed = 0; seed < 10; seed++) {
            List<Job> jobs = new ArrayList<>(good);
            jobs.addAll(bad);
            Collections.shuffle(jobs, new Random(seed));

            Worker.runAndDie(() -> jobs.forEach(set::weakAdd));

            assertReportsOnce(bad, good);
            set.asSet().clear();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDeadThreadLosesOnlyTheBadElementsWhenTheyLeadAndThenAlternate(Flaw flaw) {
        List<Job> bad = IntStream.range(0, 100)
                .mapToObj(id -> new Job(id, -1 - id, flaw))
                .toList();
        List<Job> jobs = new ArrayList<>(good);
        IntStream.range(0, bad.size()).forEach(index -> jobs.add(2 * index, bad.get(index)));

        Worker.runAndDie(() -> jobs.forEach(set::weakAdd));

        assertReportsOnce(bad, good);
    }

    @ParameterizedTest
    @EnumSource
    void whatIsMergedTellsTheBadElementFromTheOnlyOtherPendingOne(Flaw flaw) {
        Job bad = new Job(0, -1, flaw);
        set.strongAdd(good.get(0));

        Worker.runAndDie(() -> List.of(bad, good.get(1)).forEach(set::weakAdd));

        assertReportsOnce(List.of(bad), good.subList(0, 2));
    }

    @ParameterizedTest
    @EnumSource
    void aBadRemoveCostsNoOtherUpdateAndTheOthersKeepTheirOrder(Flaw flaw) {
        Job bad = new Job(0, -1, flaw);
        good.subList(0, 4).forEach(set::strongAdd);

        Worker.runAndDie(() -> {
            set.weakRemove(good.get(0));
            set.weakRemove(good.get(1));
            set.weakAdd(good.get(4));
            set.weakRemove(bad);
            set.weakAdd(good.get(1));
            set.weakRemove(good.get(4));
            set.weakRemove(bad);
        });

        assertReportsOnce(List.of(bad), good.subList(1, 4));
    }

    @Test
    void copiesOfABadElementDoNotCostAGoodOneItsRemove() {
        Supplier<Job> bad = () -> new Job(0, -1, Flaw.THROWS_IN_A_TIE);

        Worker.runAndDie(() -> {
            set.weakAdd(new Job(0, 1, null));
            Stream.generate(bad).limit(3).forEach(set::weakAdd);
            set.weakRemove(new Job(0, 1, null));
            set.weakAdd(bad.get());
        });

        Throwable failure = catchThrowable(set::mergeAll);
        assertThat(set.snapshot()).isEmpty();
        assertThat(named(failure)).containsOnly(bad.get().toString());
    }

    @Test
    void aPendingBadElementDoesNotFailTheRemoveOfAnother() {
        OrSet<Job[]> boxes = OrSet.create((left, right) -> compare(left[0], right[0]));
        Job[] bad = {new Job(0, -1, Flaw.THROWS_AGAINST_EVERYTHING)};

        Worker.runAndDie(() -> {
            boxes.weakAdd(bad);
            good.subList(0, 4).forEach(job -> boxes.weakAdd(new Job[] {job}));
            boxes.weakRemove(new Job[] {good.get(0)});
        });

        assertThatThrownBy(boxes::mergeAll).isInstanceOf(ArithmeticException.class);
        assertThat(boxes.snapshot()).map(box -> box[0]).isEqualTo(good.subList(1, 4));
    }

    @Test
    void lackOfMemoryWhileSalvagingCostsNoUpdate() {
        Job bad = new Job(0, -1, Flaw.THROWS_IN_A_TIE);
        Worker.runAndDie(() -> {
            set.weakAdd(bad);
            good.forEach(set::weakAdd);
        });

        outOfMemory = true;
        assertThatThrownBy(set::mergeAll).isInstanceOf(OutOfMemoryError.class);
        outOfMemory = false;

        assertReportsOnce(List.of(bad), good);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, GOOD})
    void whileItsViewLivesEveryFailedMergeNamesTheBadElementAndChangesNothing(int goodCount) {
        for (Flaw flaw : Flaw.values()) {
            Job bad = new Job(0, -1, flaw);
            OrSet.View<Job> view = set.newView();
            for (Runnable merge : List.<Runnable>of(view::merge, view::close, set::mergeAll)) {
                view.weakAdd(bad);
                good.subList(0, goodCount).forEach(view::weakAdd);

                assertThat(named(catchThrowable(merge::run))).containsExactly(bad.toString());
                assertThat(named(catchThrowable(merge::run))).containsExactly(bad.toString());

                assertThat(set.asSet()).isEmpty();
                view.discard();
            }
        }
    }

    @Test
    void aMergeSucceedsOnceTheMergedElementThatItClashedWithIsGone() {
        Job awkward = new Job(0, -1, Flaw.THROWS_IN_A_TIE);
        set.strongAdd(good.get(0));
        set.weakAdd(awkward);
        assertThatThrownBy(set::merge).isInstanceOf(ArithmeticException.class);
        set.strongRemove(good.get(0));

        // The view's snapshot still has the other element, and mergeAll() must add to the snapshot too.
        assertThat(named(catchThrowable(set::mergeAll))).containsExactly(awkward.toString());
        set.merge();

        assertThat(set.snapshot()).containsExactly(awkward);
    }

    @Test
    void mergesByCountThatKeepFailingDoNotSortTheWholeLogEachTime() {
        Logger logger = Logger.getLogger("io.mdt");
        logger.setFilter(record -> false);
        try {
            assertThat(comparisonsBehindABadElement(10_000)).isLessThan(30 * comparisonsBehindABadElement(1_000));
        } finally {
            logger.setFilter(null);
        }
    }

    private long comparisonsBehindABadElement(int adds) {
        OrSet<Job> counted = OrSet.create(this::compare, MergePolicy.every(16));
        counted.strongAdd(good.get(0));
        comparisons = 0;
        counted.weakAdd(new Job(0, -1, Flaw.THROWS_IN_A_TIE));
        IntStream.rangeClosed(1, adds).forEach(id -> counted.weakAdd(new Job(id, id, null)));
        assertThat(counted.local().hasPending()).isTrue();
        return comparisons;
    }

    private void assertReportsOnce(List<Job> bad, List<Job> kept) {
        Throwable failure = catchThrowable(set::mergeAll);

        assertThat(set.snapshot()).hasSameSizeAs(kept);
        assertThat(List.copyOf(set.snapshot())).isEqualTo(kept);
        assertThat(named(failure))
                .containsExactlyInAnyOrderElementsOf(
                        bad.stream().map(Job::toString).toList());
    }

    /** Returns the elements that the failure, and the failures attached to it, name. */
    private static List<String> named(Throwable failure) {
        assertThat(failure).isInstanceOf(ArithmeticException.class);
        List<String> names = new ArrayList<>();
        for (Throwable attached : failure.getSuppressed()) {
            if (attached instanceof ArithmeticException) {
                names.addAll(named(attached));
            } else {
                names.add(attached.getMessage().substring(attached.getMessage().indexOf("Job[")));
            }
        }
        return names;
    }

    private int compare(Job left, Job right) {
        comparisons++;
        if (outOfMemory && left.id() == GOOD / 2) {
            throw new OutOfMemoryError();
        }
        if (!left.equals(right) && (objects(left, right) || objects(right, left))) {
            throw new ArithmeticException();
        }
        int byPriority = Integer.compare(left.priority(), right.priority());
        return byPriority != 0 ? byPriority : Integer.compare(left.id(), right.id());
    }

    private static boolean objects(Job job, Job other) {
        return job.flaw() != null
                && switch (job.flaw()) {
                    case THROWS_IN_A_TIE -> job.priority() == other.priority();
                    case THROWS_AGAINST_EVERYTHING -> true;
                    case THROWS_EXCEPT_AGAINST_ITS_LIKE -> other.flaw() != job.flaw();
                };
    }
}
