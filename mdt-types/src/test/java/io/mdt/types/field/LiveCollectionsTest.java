package io.mdt.types.field;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Worker;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The bulk operations of a set and a bag refuse bad arguments whole, and end however much is added meanwhile. */
class LiveCollectionsTest {
    static Stream<Named<Collection<Integer>>> collections() {
        return Stream.of(
                named("set", OrSet.<Integer>create().asSet()),
                named("bag", AddOnlyBag.<Integer>create().asCollection()));
    }

    @ParameterizedTest
    @MethodSource("collections")
    void aNullArgumentIsRefusedByName(Collection<Integer> live) {
        assertRefusesNull("elements", () -> live.addAll(null));
        assertRefusesNull("elements", () -> live.containsAll(null));
        assertRefusesNull("elements", () -> live.removeAll(null));
        assertRefusesNull("elements", () -> live.retainAll(null));
        assertRefusesNull("filter", () -> live.removeIf(null));
        assertRefusesNull("action", () -> live.forEach(null));
    }

    @ParameterizedTest
    @MethodSource("collections")
    void addAllWithANullElementAddsNone(Collection<Integer> live) {
        assertRefusesNull("element", () -> live.addAll(Arrays.asList(1, null, 2)));

        assertThat(live).isEmpty();
    }

    @Test
    void anElementThatDiffersFromItselfIsRefusedBeforeAnythingIsAddedOrMerged() {
        OrSet<Double> set = OrSet.create((left, right) -> left <= right ? left.compareTo(right) : 1);
        set.weakAdd(1.0);

        assertRefusesValue("element", () -> set.asSet().add(Double.NaN));
        assertRefusesValue("element", () -> set.asSet().remove(Double.NaN));
        assertRefusesValue("element", () -> set.asSet().addAll(List.of(2.0, Double.NaN)));

        assertThat(set.local().hasPending()).isTrue();
        assertThat(set.snapshot()).containsExactly(1.0);
    }

    @ParameterizedTest
    @MethodSource("collections")
    void aTraversalEndsThoughEachStepAddsAnElement(Collection<Integer> live) {
        live.addAll(List.of(1, 2));

        live.forEach(element -> live.add(element + 2));
        live.removeIf(element -> !live.add(element + 4));

        assertThat(live).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    }

    @Test
    void aBulkUpdateOfASetEndsThoughAProducerOutrunsIt() {
        List<BiConsumer<Set<Integer>, Set<Integer>>> updates = List.of(
                Set::addAll,
                Set::removeAll,
                (live, itself) -> live.clear(),
                (live, itself) -> live.retainAll(List.of()));
        for (BiConsumer<Set<Integer>, Set<Integer>> update : updates) {
            Producer producer = new Producer();
            producer.set.asSet().addAll(List.of(1, 2, 3));

            producer.running = true;
            update.accept(producer.set.asSet(), producer.set.asSet());

            assertThat(producer.produced).isBetween(3, 6);
        }
    }

    @Test
    void aSlowHashCodeInABagHoldsUpOnlyLookUpsWhichParkAndKeepTheirInterrupt() {
        AddOnlyBag<Object> bag = AddOnlyBag.create();
        CompletableFuture<Integer> hash = new CompletableFuture<>();
        bag.strongAdd(new Slow(hash));
        try (Worker indexer = new Worker();
                Worker waiter = new Worker()) {
            CompletableFuture<Long> first = indexer.startUntilParked(() -> bag.strongCount("a"));
            CompletableFuture<Boolean> second = waiter.startUntilParked(() -> {
                Thread.currentThread().interrupt();
                return !bag.strongContains("a") && Thread.interrupted();
            });

            // Neither look-up began late enough to have to index this.
            bag.weakAdd(new Slow(new CompletableFuture<>()));
            assertThat(bag.snapshot().size()).isEqualTo(2);
            hash.complete(0);

            assertThat(first.join()).isZero();
            assertThat(second.join()).isTrue();
        }
    }

    /** Adds an element whenever the set checks one, which it does outside the merge lock before each update. */
    private static final class Producer {
        private final OrSet<Integer> set = OrSet.create(this::compare);
        private boolean running;
        private int produced;

        private int compare(int left, int right) {
            if (running && left == right && !isMerging()) {
                running = false;
                set.strongAdd(100 + produced++);
                running = produced < 100;
            }
            return Integer.compare(left, right);
        }

        private boolean isMerging() {
            try {
                set.mergeAll();
                return false;
            } catch (IllegalStateException reentered) {
                return true;
            }
        }
    }

    private record Slow(CompletableFuture<Integer> hash) {
        @Override
        public boolean equals(Object other) {
            return other == this;
        }

        @Override
        public int hashCode() {
            return hash.join();
        }
    }
}
