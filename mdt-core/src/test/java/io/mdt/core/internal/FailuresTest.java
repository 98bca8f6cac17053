package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FailuresTest {
    private final RuntimeException failure = new IllegalStateException();

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void eachCulpritIsNamedOnce() {
        Failures.naming(failure, "key", "a");
        Failures.naming(failure, "key", "b");

        assertThat(Failures.naming(failure, "key", "a")).isSameAs(failure);
        assertThat(failure.getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly("the key that cannot be merged: a", "the key that cannot be merged: b");
    }

    @Test
    void aFailureThatIsThrownAgainAndAgainCollectsAHundredNotesAtMost() {
        IntStream.range(0, 200).forEach(key -> Failures.naming(failure, "key", key));

        assertThat(failure.getSuppressed()).hasSize(100);
    }

    @Test
    void anErrorOfTheJvmBlamesNobody() {
        Error error = new StackOverflowError();

        assertThat(Failures.naming(error, "key", "a")).isSameAs(error).hasNoSuppressedExceptions();
    }

    @Test
    void aCulpritWhoseToStringThrowsIsNamedByItsClass() {
        Object culprit = new Object() {
            @Override
            public String toString() {
                return requireNonNull(failure.getMessage());
            }
        };

        Failures.naming(failure, "element", culprit);

        assertThat(failure.getSuppressed()[0])
                .hasMessageContaining(culprit.getClass().getName() + "@");
    }

    @Test
    void aHandlerGetsTheFailureAndNothingIsLogged() {
        List<Throwable> handled = new ArrayList<>();

        Failures.neverThrowing(handled::add).accept(failure);

        assertThat(handled).containsExactly(failure);
        assertThat(logs.timesLogged(failure)).isZero();
    }

    @Test
    void whatAHandlerThrowsIsLoggedWithWhatItWasGiven() {
        Error thrown = new AssertionError();

        Failures.neverThrowing(given -> Tally.throwing(thrown).run()).accept(failure);

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
        assertThat(logs.timesLogged(thrown)).isEqualTo(1);
    }
}
