package io.mdt.types.lincheck;

import static io.mdt.types.lincheck.AdderRacesTest.Step.ADD;
import static io.mdt.types.lincheck.AdderRacesTest.Step.AUDIT;
import static io.mdt.types.lincheck.AdderRacesTest.Step.CLAIM_CELL;
import static io.mdt.types.lincheck.AdderRacesTest.Step.RESET;

import io.mdt.types.counter.Cells;
import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.lincheck.ModelChecker.Callee;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** An adder's sum is no instant's value, so the check is that the resets and the rest add up, and none is negative. */
@Tag(ModelChecker.TAG)
class AdderRacesTest {
    enum Step {
        CLAIM_CELL,
        ADD,
        RESET,
        AUDIT
    }

    @Test
    void eachUpdateIsInExactlyOneReset() {
        check(MergingLongAdder::sumThenReset);
    }

    static void check(ToLongFunction<MergingLongAdder> reset) {
        ModelChecker.Check<Step> check = new ModelChecker.Check<>() {
            @Override
            public Callee<Step> newActual() {
                return new Actual(reset);
            }

            @Override
            public Callee<Step> newExpected() {
                AtomicLong added = new AtomicLong();
                return (player, step) -> {
                    added.addAndGet(step == ADD ? 1 : 0);
                    return step == AUDIT ? added.get() : 0;
                };
            }
        };
        ModelChecker.run(
                check,
                List.of(
                        race(List.of(CLAIM_CELL, ADD, ADD), List.of(RESET)),
                        race(List.of(CLAIM_CELL, ADD, RESET), List.of(RESET)),
                        race(List.of(CLAIM_CELL, ADD), List.of(CLAIM_CELL, ADD))),
                3);
    }

    private static Script<Step> race(List<Step> first, List<Step> second) {
        return new Script<>(List.of(), first, second, List.of(AUDIT));
    }

    private static final class Actual implements Callee<Step> {
        private final MergingLongAdder adder = new MergingLongAdder();
        private final AtomicLong taken = new AtomicLong();
        private final ToLongFunction<MergingLongAdder> reset;

        Actual(ToLongFunction<MergingLongAdder> reset) {
            this.reset = reset;
        }

        @Override
        public Object call(int player, Step step) {
            switch (step) {
                case CLAIM_CELL -> Cells.claimIn(adder);
                case ADD -> adder.increment();
                case RESET -> {
                    long sum = reset.applyAsLong(adder);
                    taken.addAndGet(sum);
                    return Math.min(0, sum);
                }
                case AUDIT -> {
                    return taken.get() + adder.sum();
                }
            }
            return 0L;
        }
    }
}
