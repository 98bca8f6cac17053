package io.mdt.runtime.ordered;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.internal.Failures;
import org.junit.jupiter.api.Test;

class FirstFatalErrorTest {
    @Test
    void theFirstErrorOfTheJvmIsKeptEvenAsACause() {
        FatalError fatal = new FatalError();
        OutOfMemoryError first = new OutOfMemoryError();

        fatal.lookIn(new AssertionError());
        assertThat(fatal.get()).isNull();
        fatal.lookIn(new IllegalStateException(new RuntimeException(first)));
        fatal.lookIn(new StackOverflowError());
        fatal.lookIn(new IllegalStateException());

        assertThat(fatal.get()).isSameAs(first);
    }

    @Test
    void aCircleOfCausesEndsTheSearch() {
        Exception inner = new Exception();
        Exception outer = new Exception(inner);
        inner.initCause(outer);

        assertThat(Failures.errorBehind(outer)).isNull();
    }
}
