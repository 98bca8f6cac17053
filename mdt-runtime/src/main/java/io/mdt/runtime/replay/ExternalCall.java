package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Event.Thrown;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * An {@linkplain Schedule#external external call}, which a thread makes without the turn. The thread then takes a turn
 * to log the outcome, or in a replay to read it from the log.
 */
final class ExternalCall {
    private static final int MAX_DESCRIPTION_LENGTH = 4096;

    private ExternalCall() {}

    /**
     * Makes the call, unless this is a replay, and returns its result or throws {@link ExternalCallException}. Even an
     * {@link Error} is logged as the outcome: a replay that found no outcome in the log would diverge.
     */
    static @Nullable Object make(Member member, Callable<?> call, boolean hasResult) {
        Group group = member.group;
        Object outcome = null;
        Throwable thrown = null;
        if (group.order.isLive()) {
            group.goOutside(member);
            member.inExternal = true;
            try {
                outcome = call.call();
                LogFormat.checkLoggable(outcome);
            } catch (Throwable failure) {
                thrown = failure;
                outcome = describe(failure);
            } finally {
                member.inExternal = false;
            }
        }
        if (thrown instanceof InterruptedException) {
            // Restores the interrupt that the call consumed, since a replay skips the call and so would keep it.
            Thread.currentThread().interrupt();
        }
        group.awaitTurn(member);
        Object counted = group.learn(
                member, Kind.EXTERNAL, 0, outcome, logged -> hasResult || logged == null || logged instanceof Thrown);
        group.endTurn(member);
        if (counted instanceof Thrown failure) {
            throw new ExternalCallException(failure.description(), thrown);
        }
        return counted;
    }

    private static Thrown describe(Throwable failure) {
        String description = failure.toString();
        return new Thrown(description.substring(0, Math.min(description.length(), MAX_DESCRIPTION_LENGTH)));
    }
}
