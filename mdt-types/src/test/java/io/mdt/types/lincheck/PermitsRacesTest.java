package io.mdt.types.lincheck;

import static io.mdt.types.lincheck.PermitsRacesTest.Step.ACQUIRE;
import static io.mdt.types.lincheck.PermitsRacesTest.Step.AVAILABLE;
import static io.mdt.types.lincheck.PermitsRacesTest.Step.RELEASE;
import static io.mdt.types.lincheck.PermitsRacesTest.Step.TRY_ONE;
import static io.mdt.types.lincheck.PermitsRacesTest.Step.TRY_TWO;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.limit.Permits;
import io.mdt.types.lincheck.ModelChecker.Callee;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each call takes effect at one instant, with the result that a {@code Semaphore} gives. */
@Tag(ModelChecker.TAG)
class PermitsRacesTest {
    private static final int PERMITS = 2;

    enum Step {
        TRY_ONE,
        TRY_TWO,
        ACQUIRE,
        RELEASE,
        AVAILABLE
    }

    @Test
    void theLastPermitAndAWaiter() {
        check(
                false,
                List.of(
                        race(List.of(TRY_ONE), List.of(TRY_ONE, RELEASE), List.of(TRY_ONE)),
                        race(List.of(TRY_TWO), List.of(ACQUIRE), List.of(RELEASE)),
                        race(List.of(TRY_TWO), List.of(ACQUIRE, ACQUIRE), List.of(RELEASE, RELEASE))));
    }

    @Test
    @Tag("thorough")
    void everyCallAgainstEveryPair() {
        List<Step> steps = List.of(TRY_ONE, TRY_TWO, RELEASE, AVAILABLE);
        List<Script<Step>> scripts = new ArrayList<>();
        for (Step first : steps) {
            for (Step second : steps) {
                for (Step other : steps) {
                    scripts.add(race(List.of(TRY_ONE), List.of(first, second), List.of(other)));
                }
            }
        }
        check(false, scripts);
    }

    @Test
    void aTwinThatTakesTwoPermitsOneByOneIsCaught() {
        assertThatThrownBy(() -> check(true, List.of(race(List.of(TRY_ONE), List.of(TRY_TWO), List.of(TRY_ONE)))))
                .isInstanceOf(LincheckAssertionError.class)
                .hasMessageContaining("Invalid execution results");
    }

    private static Script<Step> race(List<Step> before, List<Step> first, List<Step> second) {
        return new Script<>(before, first, second, List.of(AVAILABLE));
    }

    private static void check(boolean broken, List<Script<Step>> scripts) {
        ModelChecker.Check<Step> check = new ModelChecker.Check<>() {
            @Override
            public Callee<Step> newActual() {
                return new Actual(broken);
            }

            @Override
            public Callee<Step> newExpected() {
                Semaphore semaphore = new Semaphore(PERMITS);
                return (player, step) -> switch (step) {
                    case TRY_ONE, ACQUIRE -> semaphore.tryAcquire();
                    case TRY_TWO -> semaphore.tryAcquire(2);
                    case AVAILABLE -> (long) semaphore.availablePermits();
                    case RELEASE -> {
                        semaphore.release();
                        yield true;
                    }
                };
            }
        };
        ModelChecker.run(check, scripts, 2);
    }

    private static final class Actual implements Callee<Step> {
        private final Permits permits = Permits.create(PERMITS);
        private final boolean broken;

        Actual(boolean broken) {
            this.broken = broken;
        }

        @Override
        public Object call(int player, Step step) {
            return switch (step) {
                case TRY_ONE -> permits.tryAcquire();
                case TRY_TWO -> broken ? takeOneByOne() : permits.tryAcquire(2);
                case ACQUIRE -> acquire();
                case AVAILABLE -> permits.available();
                case RELEASE -> {
                    permits.release();
                    yield true;
                }
            };
        }

        private boolean acquire() {
            try {
                permits.acquire();
                return true;
            } catch (InterruptedException interrupted) {
                throw new AssertionError(interrupted);
            }
        }

        private boolean takeOneByOne() {
            if (!permits.tryAcquire()) {
                return false;
            }
            boolean both = permits.tryAcquire();
            if (!both) {
                permits.release();
            }
            return both;
        }
    }
}
