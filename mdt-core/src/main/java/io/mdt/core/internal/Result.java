package io.mdt.core.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries a supplier's result out of a method that runs only actions. */
final class Result<T extends @Nullable Object> implements Runnable {
    private final Supplier<T> supplier;
    private @Nullable T value;

    Result(Supplier<T> supplier) {
        this.supplier = supplier;
    }

    @Override
    public void run() {
        value = supplier.get();
    }

    @SuppressWarnings("NullAway") // After the run, it is null only if T allows that.
    T value() {
        return value;
    }
}
