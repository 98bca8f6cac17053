package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** Shows that a round can fail, with bags that mishandle a single update. */
class AuditTest {
    private static final int LOST = 1_234;
    private static final int DOUBLED = 56_789;

    @Test
    void aLostUpdateIsCaught() {
        assertThatThrownBy(roundWith(Map.of(LOST, 0))::run).hasMessageContaining("account 1234 has 1 too few");
    }

    @Test
    void aDoubledUpdateIsCaught() {
        assertThatThrownBy(roundWith(Map.of(DOUBLED, 2))::run).hasMessageContaining("account 56789 has 1 too many");
    }

    @Test
    void aLostAndADoubledUpdateDoNotCancel() {
        assertThatThrownBy(roundWith(Map.of(LOST, 0, DOUBLED, 2))::run)
                .hasMessageContainingAll("account 1234 has 1 too few", "account 56789 has 1 too many");
    }

    private static Round roundWith(Map<Integer, Integer> copies) {
        return new Round(1, List.of(policy -> new FaultyBagWorkload(policy, copies)));
    }

    /** Adds some elements a wrong number of times, and checks nothing on the way, so only the audit can tell. */
    private static final class FaultyBagWorkload extends BagWorkload {
        private final Map<Integer, Integer> copies;

        FaultyBagWorkload(MergePolicy policy, Map<Integer, Integer> copies) {
            super(policy);
            this.copies = copies;
        }

        @Override
        void updateWeakly(int number, RandomGenerator random) {
            add(object::weakAdd, number);
        }

        @Override
        void updateWeakly(AddOnlyBag.View<Integer> view, int number, RandomGenerator random) {
            add(view::weakAdd, number);
        }

        @Override
        void updateStrongly(int number, RandomGenerator random) {
            add(object::strongAdd, number);
        }

        @Override
        void readExactly() {
            object.mergeAll();
        }

        private void add(IntConsumer operation, int element) {
            for (int copy = 0; copy < copies.getOrDefault(element, 1); copy++) {
                operation.accept(element);
            }
            ledger.accepted(element, 1);
        }
    }
}
