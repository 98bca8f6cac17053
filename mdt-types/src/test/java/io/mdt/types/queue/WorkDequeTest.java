package io.mdt.types.queue;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkDequeTest {
    private final WorkDeque<Integer> deque = WorkDeque.create();

    @Test
    void aPushThatRacesWithTheEmptyingOfALargeStackIsKept() {
        WorkDeque<Integer> work = WorkDeque.create();
        int count = 500_000;
        AtomicInteger pushed = new AtomicInteger();

        Race.against(
                () -> {
                    // Long enough between merges for the stack to outgrow the size that is kept.
                    int due = Math.min(pushed.get() + 5_000, count);
                    while (pushed.get() < due) {
                        LockSupport.parkNanos(10_000);
                    }
                    work.mergeAll();
                },
                1,
                thread -> IntStream.range(0, count).forEach(element -> {
                    work.push(element);
                    pushed.lazySet(element + 1);
                }));

        assertThat(work.size()).isEqualTo(count);
        assertThat(IntStream.range(0, count).allMatch(element -> work.steal() == element))
                .isTrue();
    }

    /** A thief that began at the oldest view each time would pass all emptied views again for each element. */
    @Test
    void aThiefGoesOnFromTheLastVictim() {
        WorkDeque<Integer> work = WorkDeque.create();
        List<WorkDeque.View<Integer>> views = List.of(work.newView(), work.newView(), work.newView());
        views.get(1).push(1);
        views.get(2).push(2);
        assertThat(work.steal()).isEqualTo(1);

        views.get(0).push(0);

        assertThat(work.steal()).isEqualTo(2);
        assertThat(work.steal()).isZero();
    }

    @Test
    void badArgumentsAreRefusedAndChangeNothing() {
        assertRefusesNull("policy", () -> WorkDeque.create(null));
        assertRefusesNull("element", () -> deque.push(null));
        assertRefusesNull("element", () -> deque.local().push(null));

        assertThat(deque.size()).isZero();
    }

    @Test
    void popTakesTheNewestAndStealTheOldest() {
        List.of(1, 2, 3, 4).forEach(deque::push);

        assertThat(deque.pop()).isEqualTo(4);
        assertThat(all(deque::steal)).containsExactly(1, 2, 3);
        assertThat(deque.pop()).isNull();
    }

    @Test
    void popDoesNotSteal() {
        deque.newView().push(1);
        deque.push(2);
        deque.merge();

        assertThat(deque.pop()).isNull();
        assertThat(all(deque::steal)).containsExactly(2, 1);
    }

    @Test
    void aThiefTakesTheOlderHalfOfOneStack() {
        WorkDeque.View<Integer> other = deque.newView();
        List.of(1, 2, 3, 4, 5).forEach(other::push);
        deque.push(6);

        assertThat(deque.steal()).isEqualTo(1);

        assertThat(all(other::pop)).containsExactly(5, 4);
        assertThat(all(deque::pop)).containsExactly(6);
        assertThat(all(deque::steal)).containsExactly(2, 3);
    }

    @Test
    void oneViewSharesItsOlderHalfOnceAThiefHasEmptiedTheGlobalView() {
        deque.newView().push(0);
        List.of(1, 2, 3, 4).forEach(deque::push);
        assertThat(deque.steal()).isZero();

        deque.push(5);
        deque.push(6);

        assertThat(deque).hasToString("WorkDeque[mergedSize=2]");
        assertThat(all(deque::pop)).containsExactly(6, 5, 4, 3);
    }

    @Test
    void theWorkOfIdleAndDeadThreadsCanBeStolen() {
        try (Worker idle = new Worker()) {
            idle.run(() -> List.of(1, 2, 3).forEach(deque::push));
            Worker.runAndDie(() -> List.of(4, 5, 6).forEach(deque::push));

            assertThat(all(deque::steal)).containsExactly(1, 2, 3, 4, 5, 6);
            assertThat(idle.call(deque::pop)).isNull();
        }
    }

    @Test
    void aStackKeepsItsOrderWhenItWrapsAroundAndGrows() {
        IntStream.range(0, 20).forEach(deque::push);
        assertThat(deque.steal()).isZero();

        IntStream.range(20, 1000).forEach(deque::push);

        assertThat(deque.pop()).isEqualTo(999);
        assertThat(all(deque::steal)).isEqualTo(IntStream.range(1, 999).boxed().toList());
    }

    @Test
    void aViewHasPendingElementsOnlyWhileItsStackHasSome() {
        WorkDeque.View<Integer> view = deque.newView();
        List.of(1, 2).forEach(view::push);

        assertThat(view.pop()).isEqualTo(2);
        assertThat(view.hasPending()).isTrue();
        assertThat(deque.steal()).isEqualTo(1);
        assertThat(view.hasPending()).isFalse();
    }

    @Test
    void aPolicyCountsPushesAndNotPops() {
        WorkDeque<Integer> merging = WorkDeque.create(MergePolicy.every(3));
        List.of(1, 2).forEach(merging::push);
        assertThat(merging.pop()).isEqualTo(2);
        assertThat(merging.local().hasPending()).isTrue();

        merging.push(3);

        assertThat(merging.pop()).isNull();
        assertThat(merging.size()).isEqualTo(2);
    }

    @Test
    void poppedAndStolenElementsAreCollected() {
        WorkDeque<Object> objects = WorkDeque.create();
        Stream.generate(Object::new).limit(6).forEach(objects::push);

        Await.collected(new WeakReference<>(objects.pop()));
        Await.collected(new WeakReference<>(objects.steal()));

        assertThat(objects.size()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRacingTraversalVisitsEachNodeExactlyOnce(boolean withForeignMerges) {
        int nodes = 200_000;
        AtomicIntegerArray visits = new AtomicIntegerArray(nodes);
        AtomicInteger unvisited = new AtomicInteger(nodes);
        deque.push(0);

        Race.against(withForeignMerges ? deque::mergeAll : () -> LockSupport.parkNanos(100_000), thread -> {
            while (unvisited.get() > 0) {
                Integer popped = deque.pop();
                Integer node = popped != null ? popped : deque.steal();
                if (node != null) {
                    IntStream.of(2 * node + 1, 2 * node + 2)
                            .filter(child -> child < nodes)
                            .forEach(deque::push);
                    visits.incrementAndGet(node);
                    unvisited.decrementAndGet();
                }
            }
        });

        assertThat(IntStream.range(0, nodes).filter(node -> visits.get(node) != 1))
                .isEmpty();
        assertThat(deque.size()).isZero();
    }

    @Test
    void theLastElementGoesToItsOwnerOrToAThiefButNotToBoth() {
        int elements = 200_000;
        AtomicIntegerArray takers = new AtomicIntegerArray(elements);
        Runnable steal = () -> all(deque::steal).forEach(takers::incrementAndGet);

        Race.against(steal, 1, owner -> {
            for (int element = 0; element < elements; element++) {
                deque.push(element);
                Stream.ofNullable(deque.pop()).forEach(takers::incrementAndGet);
            }
        });
        steal.run();

        assertThat(IntStream.range(0, elements).filter(element -> takers.get(element) != 1))
                .isEmpty();
    }

    private static List<Integer> all(Supplier<Integer> removal) {
        return Stream.generate(removal).takeWhile(Objects::nonNull).toList();
    }
}
