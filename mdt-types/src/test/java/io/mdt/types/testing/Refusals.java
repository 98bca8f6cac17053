package io.mdt.types.testing;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Asserts that a bad argument gets the usual exception, whose message names it. */
public final class Refusals {
    private Refusals() {}

    public static void assertRefusesNull(String argument, ThrowingCallable call) {
        assertThatNullPointerException().isThrownBy(call).withMessageStartingWith(argument);
    }

    public static void assertRefusesValue(String argument, ThrowingCallable call) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(argument);
    }
}
