package io.mdt.types.value;

import static io.mdt.core.internal.Arguments.requirePrivateViews;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Failures;
import io.mdt.core.internal.GlobalView;
import io.mdt.types.value.MergeableValue.ThreeWayMerge;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The global view of a value, and its rule for bringing a view's changes up to date. */
final class ValueGlobal<S> extends GlobalView<ValueView<S>> {
    /** The function that reconciles a view with the global view, or null if updates are replayed. */
    private final @Nullable ThreeWayMerge<S> threeWay;

    /** Written under the merge lock. The volatile write publishes it to readers that take no lock. */
    volatile S state;

    ValueGlobal(S initial, @Nullable ThreeWayMerge<S> threeWay, MergePolicy policy) {
        super(
                requirePrivateViews(policy, "a value's update depends on its own view's earlier ones"),
                Trait.RUNS_USER_CODE);
        this.state = requireNonNull(initial, "initial");
        this.threeWay = threeWay;
    }

    static <S> S apply(UnaryOperator<S> update, S state) {
        return requireNonNull(update.apply(state), "update must not return null");
    }

    boolean replays() {
        return threeWay == null;
    }

    S read() {
        checkNotInUserCode();
        return state;
    }

    S update(UnaryOperator<S> update) {
        requireNonNull(update, "update");
        return callLocked(() -> {
            S next = apply(update, state);
            state = next;
            return next;
        });
    }

    /**
     * Returns the global state with a view's changes, and publishes nothing. It replays {@code updates}, or merges the
     * change from {@code base} to {@code mine} three ways. The merge lock is held.
     */
    S withChanges(S base, S mine, List<UnaryOperator<S>> updates) {
        S result = state;
        if (threeWay != null) {
            return result == base
                    ? mine
                    : requireNonNull(threeWay.merge(base, mine, result), "merge must not return null");
        }
        for (UnaryOperator<S> update : updates) {
            result = replay(update, result);
        }
        return result;
    }

    /** Applies an update that was accepted before, whose failure must therefore say which one it is. */
    static <S> S replay(UnaryOperator<S> update, S state) {
        try {
            return apply(update, state);
        } catch (Throwable failure) {
            Failures.naming(failure, "update", update);
            throw failure;
        }
    }

    @Override
    protected ValueView<S> createView(@Nullable Thread thread) {
        return new ValueView<>(this, thread);
    }
}
