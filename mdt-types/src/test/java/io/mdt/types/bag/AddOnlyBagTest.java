package io.mdt.types.bag;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AddOnlyBagTest {
    private final AddOnlyBag<Object> bag = AddOnlyBag.create();
    private final AtomicInteger userCalls = new AtomicInteger();
    private Runnable inHashCode = () -> {};

    @Test
    void nullIsRefusedAndChangesNothing() {
        AddOnlyBag.View<Object> view = bag.local();

        assertRefusesNull("element", () -> bag.weakAdd(null));
        assertRefusesNull("element", () -> bag.strongAdd(null));
        assertRefusesNull("element", () -> bag.weakContains(null));
        assertRefusesNull("element", () -> bag.strongCount(null));
        assertRefusesNull("element", () -> view.weakAdd(null));
        assertRefusesNull("element", () -> view.strongAdd(null));
        assertRefusesNull("element", () -> view.weakCount(null));
        assertRefusesNull("element", () -> view.strongContains(null));

        assertThat(view.hasPending()).isFalse();
        assertThat(bag.snapshot()).isEmpty();
    }

    @Test
    void underWithinAWeakLookUpFindsWhatOthersHaveAdded() {
        AddOnlyBag<String> timed = AddOnlyBag.create(MergePolicy.within(Duration.ofMillis(2)));
        AddOnlyBag.View<String> reader = timed.newView();
        timed.strongAdd("a");

        Await.until(() -> reader.weakContains("a"));

        assertThat(reader.weakCount("a")).isEqualTo(1);
    }

    @Test
    void itKeepsTheVeryObjectsAddedDuplicatesIncluded() {
        Key first = new Key(1);
        Key equal = new Key(1);
        bag.weakAdd(first);
        bag.weakAdd(first);
        bag.strongAdd(equal);

        assertThat(bag.strongCount(new Key(1))).isEqualTo(3);
        assertThat(bag.snapshot())
                .map(System::identityHashCode)
                .containsExactlyInAnyOrder(
                        System.identityHashCode(first), System.identityHashCode(first), System.identityHashCode(equal));
    }

    @Test
    void onlyLookUpsCallUserCodeEvenOnceThereIsAnIndex() {
        addAndMergeInEveryWay(0);
        assertThat(userCalls).hasValue(0);

        assertThat(bag.strongContains(new Key(0))).isTrue();
        userCalls.set(0);

        addAndMergeInEveryWay(10_000);
        assertThat(userCalls).hasValue(0);
        assertThat(bag.strongContains(new Key(10_000))).isTrue();
    }

    @Test
    void lookUpsNeverScanTheBag() {
        IntStream.range(0, 5_000).forEach(id -> bag.strongAdd(new Key(id)));
        IntStream.range(5_000, 10_000).forEach(id -> bag.weakAdd(new Key(id)));
        assertThat(bag.strongContains(new Key(-1))).isFalse();
        assertThat(bag.weakContains(new Key(-1))).isFalse();
        userCalls.set(0);

        bag.weakAdd(new Key(7));
        assertThat(bag.weakCount(new Key(7))).isEqualTo(2);
        assertThat(bag.strongCount(new Key(7_000))).isEqualTo(1);

        assertThat(userCalls).hasValueLessThan(100);
    }

    @Test
    void aHashCodeThatThrowsLeavesTheIndexRight() {
        IntStream.range(0, 100).forEach(id -> bag.weakAdd(new Key(id % 10)));
        bag.merge();
        inHashCode = () -> {
            if (userCalls.get() > 50) {
                throw new ArithmeticException();
            }
        };
        assertThatThrownBy(() -> bag.weakCount(new Key(0))).isInstanceOf(ArithmeticException.class);

        inHashCode = () -> {};

        assertThat(IntStream.range(0, 10)).allMatch(id -> bag.weakCount(new Key(id)) == 10);
    }

    @Test
    void lookUpsStayRightAfterACompareToAmongCollidingElementsThrewOnce() {
        for (int failingCall = 1; failingCall <= 150; failingCall++) {
            AddOnlyBag<Colliding> colliding = AddOnlyBag.create();
            AtomicInteger callsLeft = new AtomicInteger(failingCall);
            List<Colliding> elements = IntStream.range(0, 40)
                    .mapToObj(id -> new Colliding(id, callsLeft))
                    .toList();
            elements.forEach(colliding::strongAdd);
            elements.forEach(colliding::strongAdd);

            assertThatThrownBy(() -> colliding.strongCount(elements.get(0))).isInstanceOf(ArithmeticException.class);

            assertThat(elements)
                    .map(colliding::strongCount)
                    .as("after call %d threw", failingCall)
                    .containsOnly(2L);
        }
    }

    @Test
    void aSnapshotNeverChanges() {
        bag.weakAdd("a");
        Collection<Object> snapshot = bag.snapshot();
        bag.weakAdd("b");
        bag.merge();
        bag.strongAdd("c");

        assertThat(snapshot).containsExactly("a").isUnmodifiable();
        assertThat(snapshot.contains("b")).isFalse();
    }

    @Test
    void racingAddsAndLookUpsFindEachElementOnce() {
        AddOnlyBag<Integer> shared = AddOnlyBag.create(MergePolicy.every(100));

        Race.against(shared::mergeAll, thread -> {
            for (int element = thread; element < 20_000; element += Race.THREADS) {
                shared.weakAdd(element);
                assertThat(shared.weakCount(element)).isEqualTo(1);
                assertThat(shared.strongCount(element)).isEqualTo(1);
            }
        });

        assertThat(shared.snapshot().stream().sorted().toList())
                .isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    private void addAndMergeInEveryWay(int firstId) {
        for (Runnable merge : List.<Runnable>of(
                bag::pull, bag::merge, bag::mergeAll, bag::snapshot, bag::weakSize, bag::strongSize)) {
            bag.weakAdd(new Key(firstId));
            bag.strongAdd(new Key(firstId + 1));
            merge.run();
        }
    }

    /** An element that counts the calls to it. */
    private final class Key {
        private final int id;

        Key(int id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            userCalls.incrementAndGet();
            return other instanceof Key key && key.id == id;
        }

        @Override
        public int hashCode() {
            userCalls.incrementAndGet();
            inHashCode.run();
            return id;
        }
    }

    /** An element with the same hash code as all others. The comparison that uses up {@code callsLeft} throws. */
    private record Colliding(int id, AtomicInteger callsLeft) implements Comparable<Colliding> {
        @Override
        public int compareTo(Colliding other) {
            if (callsLeft.decrementAndGet() == 0) {
                throw new ArithmeticException();
            }
            return Integer.compare(id, other.id);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Colliding colliding && colliding.id == id;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }
}
