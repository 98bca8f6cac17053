package io.mdt.types.value;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.MergeableValue.ThreeWayMerge;
import io.vavr.collection.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergeableValueTest {
    private static final ThreeWayMerge<String> APPEND_MINE =
            (base, mine, global) -> global + mine.substring(base.length());

    private final MergeableValue<String> value = MergeableValue.create("");

    private record Account(long balance, long deposits) {
        Account deposit(long amount) {
            return new Account(balance + amount, deposits + 1);
        }

        static Account merge(Account base, Account mine, Account global) {
            return new Account(
                    global.balance + mine.balance - base.balance, global.deposits + mine.deposits - base.deposits);
        }
    }

    @Test
    void aNullIsRefusedAndChangesNothing() {
        MergeableValue.View<String> view = value.local();

        assertRefusesNull("initial", () -> MergeableValue.create(null));
        assertRefusesNull("initial", () -> MergeableValue.create(null, APPEND_MINE));
        assertRefusesNull("policy", () -> MergeableValue.create("", (MergePolicy) null));
        assertRefusesNull("policy", () -> MergeableValue.create("", APPEND_MINE, null));
        assertRefusesNull("merge", () -> MergeableValue.create("", (ThreeWayMerge<String>) null));
        assertRefusesNull("update", () -> value.weakUpdate(null));
        assertRefusesNull("update", () -> value.strongUpdate(null));
        assertRefusesNull("update", () -> view.weakUpdate(null));
        assertRefusesNull("update", () -> view.strongUpdate(null));
        assertRefusesNull("update", () -> view.weakUpdate(state -> null));
        assertRefusesNull("update", () -> view.strongUpdate(state -> null));

        assertThat(view.hasPending()).isFalse();
        assertThat(value.snapshot()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pendingUpdatesFollowWhatOthersMergedFirst(boolean threeWay) {
        MergeableValue<String> text = create(threeWay);
        text.weakUpdate(append("a"));
        text.weakUpdate(append("b"));

        assertThat(text.strongUpdate(append("X"))).isEqualTo("X");
        assertThat(text.strongRead()).isEqualTo("Xab");
        assertThat(text.weakRead()).isEqualTo("ab");
        text.pull();
        assertThat(text.weakRead()).isEqualTo("Xab");
        assertThat(text.local().strongUpdate(append("Y"))).isEqualTo("XY");
        text.merge();
        assertThat(text.weakRead()).isEqualTo("XYab");
        assertThat(text.snapshot()).isEqualTo("XYab");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void mergeAllChangesNoWeakReadAndRepeatsNoUpdate(boolean threeWay) {
        MergeableValue<String> text = create(threeWay);
        text.weakUpdate(append("a"));
        text.strongUpdate(append("X"));

        assertThat(text.snapshot()).isEqualTo("Xa");
        text.weakUpdate(append("b"));

        assertThat(text.snapshot()).isEqualTo("Xab");
        assertThat(text.weakRead()).isEqualTo("ab");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void discardDropsWhatIsPendingAndKeepsTheSnapshot(boolean threeWay) {
        MergeableValue<String> text = create(threeWay);
        text.weakUpdate(append("a"));
        text.mergeAll();
        text.strongUpdate(append("X"));
        text.weakUpdate(append("b"));

        text.local().discard();

        assertThat(text.local().hasPending()).isFalse();
        assertThat(text.weakRead()).isEqualTo("a");
        assertThat(text.snapshot()).isEqualTo("aX");
    }

    @Test
    void aThreeWayMergeIsCalledOnlyOnAConflictAndReplaysNothing() {
        List<List<String>> calls = new ArrayList<>();
        AtomicInteger runs = new AtomicInteger();
        MergeableValue<String> text = MergeableValue.create("", (base, mine, global) -> {
            calls.add(List.of(base, mine, global));
            return "settled";
        });
        text.weakUpdate(state -> state + runs.incrementAndGet());
        text.merge();
        text.weakUpdate(state -> state + runs.incrementAndGet());
        text.strongUpdate(append("X"));

        assertThat(text.snapshot()).isEqualTo("settled");
        assertThat(calls).containsExactly(List.of("1", "12", "1X"));
        assertThat(runs).hasValue(2);
    }

    @Test
    void anUpdateOfAnUntiedViewDoesNotTakeTheThreadsSnapshot() {
        try (MergeableValue.View<String> view = value.newView()) {
            view.weakUpdate(append("a"));
        }

        assertThat(value.weakRead()).isEqualTo("a");
        value.strongUpdate(append("X"));
        assertThat(value.weakRead()).isEqualTo("a");
    }

    @Test
    void aClosedViewOnlyReads() {
        MergeableValue.View<String> view = value.newView();
        view.weakUpdate(append("a"));
        view.close();
        value.strongUpdate(append("X"));

        assertThatIllegalStateException().isThrownBy(() -> view.weakUpdate(append("b")));
        assertThatIllegalStateException().isThrownBy(() -> view.strongUpdate(append("b")));
        assertThatIllegalStateException().isThrownBy(view::discard);
        assertThat(view.weakRead()).isEqualTo("a");
        assertThat(view.strongRead()).isEqualTo("aX");
    }

    @Test
    void toStringNamesTheTypeOfTheState() {
        assertThat(value).hasToString("MergeableValue[String]");
    }

    @Test
    void anUpdateThatIsMadeDuringAForeignReplayStaysPending() {
        MergeableValue.View<String> view = value.newView();
        AtomicInteger runs = new AtomicInteger();
        try (Worker owner = new Worker()) {
            owner.run(() -> view.weakUpdate(state -> {
                if (runs.incrementAndGet() == 2) {
                    owner.run(() -> view.weakUpdate(append("b")));
                }
                return state + "a";
            }));

            assertThat(value.snapshot()).isEqualTo("a");
            assertThat(value.snapshot()).isEqualTo("ab");
        }
    }

    @Test
    void racingReplaysKeepEachThreadsUpdatesInOrder() {
        MergeableValue<Vector<Integer>> log = MergeableValue.create(Vector.empty(), MergePolicy.every(50));
        int updates = 2000;

        Race.against(
                log::mergeAll,
                thread -> Vector.range(thread * updates, (thread + 1) * updates)
                        .forEach(number -> log.weakUpdate(numbers -> numbers.append(number))));

        assertThat(log.snapshot().sortBy(number -> number / updates).toJavaList())
                .isEqualTo(Vector.range(0, Race.THREADS * updates).toJavaList());
    }

    @Test
    void racingThreeWayMergesLoseAndRepeatNothing() {
        MergeableValue<Account> account =
                MergeableValue.create(new Account(0, 0), Account::merge, MergePolicy.every(1000));
        long deposits = 50_000;

        Race.against(account::mergeAll, thread -> {
            for (int deposit = 0; deposit < deposits; deposit++) {
                account.weakUpdate(state -> state.deposit(3));
                if (deposit % 300 == 0) {
                    account.pull();
                }
            }
        });

        assertThat(account.snapshot()).isEqualTo(new Account(3 * Race.THREADS * deposits, Race.THREADS * deposits));
    }

    private MergeableValue<String> create(boolean threeWay) {
        return threeWay ? MergeableValue.create("", APPEND_MINE) : value;
    }

    private static UnaryOperator<String> append(String suffix) {
        return state -> state + suffix;
    }
}
