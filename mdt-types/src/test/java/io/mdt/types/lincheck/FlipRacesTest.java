package io.mdt.types.lincheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.testing.OwnJvm;
import io.mdt.testing.Weakening;
import java.io.IOException;
import java.util.List;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** An exact read that flips the epoch takes effect at one instant, and no longer does if the protocol is weakened. */
@Tag(ModelChecker.TAG)
class FlipRacesTest {
    private static final MergePolicy MANUAL = MergePolicy.manual().withSharedViews();
    private static final MergePolicy BY_COUNT = MergePolicy.every(2).withSharedViews();

    private static final String SALE = "view.add(100)";
    private static final String REFUND = "view.add(-1)";
    private static final String SHARED_SALE = "add(10000)";
    private static final String SHARED_REFUND = "add(-10)";
    private static final String SALE_IN_NEW_VIEW = "newView().add(1000000)";
    private static final String CLOSE = "view.close()";
    private static final String SNAPSHOT = "snapshot()";
    private static final String RESET = "snapshotThenReset()";

    /** A reader that merges both parities takes three threads over 1,400 interleavings to catch. */
    private static final int EFFORT_FOR_THREE_THREADS = 60;

    /** It takes two switches of thread to get two borrowers into one guard. */
    private static final int EFFORT_FOR_BORROWERS = 6;

    @Test
    void aReadThatHoldsARefundHoldsTheSaleBeforeIt() {
        checkConsistency();
    }

    @Test
    @Tag("thorough")
    void aReadThatHoldsARefundHoldsTheSaleThatAnotherThreadMadeBeforeIt() {
        specify(FlippingType.LONG_STATS, MANUAL)
                .race(List.of(), List.of(SALE), List.of(REFUND), List.of(SNAPSHOT))
                .checkPickedRaces(EFFORT_FOR_THREE_THREADS);
    }

    @Test
    void anOwnersUpdateIsInExactlyOneReset() {
        checkOwner();
    }

    @Test
    void aBorrowersUpdateIsInExactlyOneReset() {
        checkBorrowers();
    }

    @Test
    @Tag("thorough")
    void anUpdateIsInExactlyOneResetAsViewsOpenMergeAndClose() {
        specify(FlippingType.LONG_STATS, BY_COUNT)
                .race(List.of(), List.of(SALE_IN_NEW_VIEW, REFUND), List.of(RESET))
                .race(List.of(SALE), List.of(SALE, REFUND), List.of(RESET))
                .race(List.of(SHARED_SALE), List.of(SHARED_SALE, SHARED_REFUND), List.of(RESET))
                .race(List.of(), List.of(SALE, CLOSE), List.of(RESET))
                .checkPickedRaces();
    }

    /** They differ only in their pending states, so one race has both kinds of view, a merge by count and a close. */
    @ParameterizedTest
    @MethodSource("otherTypes")
    @Tag("thorough")
    void theOtherTypesKeepTheSameRules(FlippingType<?, ?> type) {
        specify(type, BY_COUNT)
                .race(List.of(SHARED_SALE), List.of(SALE, SHARED_REFUND, CLOSE), List.of(RESET))
                .checkPickedRaces();
    }

    static List<FlippingType<?, ?>> otherTypes() {
        return List.of(FlippingType.COUNTER_MAP, FlippingType.ACCUMULATOR, FlippingType.ACCUMULATOR_MAP);
    }

    @ParameterizedTest
    @EnumSource
    void aWeakeningStillFitsTheSource(Weakening weakening) {
        assertThatNoException().isThrownBy(weakening::editedSource);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void aWeakenedProtocolIsCaught(Weakening weakening) throws IOException, InterruptedException {
        List<String> command = OwnJvm.command(
                Twin.class, "-XX:TieredStopAtLevel=1", "-XX:ActiveProcessorCount=1", "-Djdk.attach.allowAttachSelf");
        command.add(weakening.name());

        assertThat(OwnJvm.run(command)).contains("Invalid execution results");
    }

    /** The sale is in a view that the read passes first, or that is created after the read has listed the views. */
    private static void checkConsistency() {
        specify(FlippingType.LONG_STATS, MANUAL)
                .race(List.of(SHARED_SALE), List.of(SALE, SHARED_REFUND), List.of(SNAPSHOT))
                .race(List.of(), List.of(SHARED_SALE, REFUND), List.of(SNAPSHOT))
                .checkPickedRaces();
    }

    private static void checkOwner() {
        specify(FlippingType.LONG_STATS, MANUAL)
                .race(List.of(SALE), List.of(SALE, REFUND), List.of(RESET, RESET))
                .checkPickedRaces();
    }

    private static void checkBorrowers() {
        List<String> twice = List.of(SHARED_SALE, SHARED_SALE);
        specify(FlippingType.LONG_STATS, MANUAL)
                .race(List.of(SHARED_SALE), twice, List.of(SHARED_REFUND, SHARED_REFUND))
                .race(List.of(SHARED_SALE), List.of(SHARED_SALE), List.of(SHARED_REFUND, RESET))
                .checkPickedRaces(EFFORT_FOR_BORROWERS);
    }

    private static <T extends Mergeable<V>, V extends LocalView> Specification<T, V, Long> specify(
            FlippingType<T, V> type, MergePolicy policy) {
        return new Specification<>(() -> type.create().apply(policy), 0L)
                .update(SALE, (object, view) -> type.addInView().accept(view, 100), sum -> sum + 100)
                .update(REFUND, (object, view) -> type.addInView().accept(view, -1), sum -> sum - 1)
                .update(SHARED_SALE, (object, view) -> type.add().accept(object, 10_000), sum -> sum + 10_000)
                .update(SHARED_REFUND, (object, view) -> type.add().accept(object, -10), sum -> sum - 10)
                .update(
                        SALE_IN_NEW_VIEW,
                        (object, view) -> type.addInView().accept(object.newView(), 1_000_000),
                        sum -> sum + 1_000_000)
                .update(CLOSE, (object, view) -> view.close(), sum -> sum)
                .update(RESET, (object, view) -> type.snapshotThenReset().applyAsLong(object), sum -> sum, sum -> 0L)
                .read(SNAPSHOT, type.snapshot()::applyAsLong, sum -> sum);
    }

    /** Weakens the library in a JVM of its own, runs the check that must catch that, and prints what it found. */
    static final class Twin {
        private Twin() {}

        public static void main(String[] args) {
            Weakening weakening = Weakening.valueOf(args[0]);
            weakening.install();
            Runnable check = switch (weakening) {
                case READER_MERGES_BOTH_PARITIES -> FlipRacesTest::checkConsistency;
                case READER_DOES_NOT_WAIT -> FlipRacesTest::checkOwner;
                case ENTRY_WITHOUT_COMPARE_AND_SET, EXIT_BEFORE_THE_STEP -> FlipRacesTest::checkBorrowers;
            };
            try {
                check.run();
            } catch (LincheckAssertionError caught) {
                System.out.println(caught.getMessage());
            }
        }
    }
}
