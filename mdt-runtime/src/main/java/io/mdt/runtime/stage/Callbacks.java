package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.FailureHandlers;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The user's code of one stage. Whatever it throws is reported, so no method here throws. */
final class Callbacks {
    private final Stage stage;
    private final Stage.Handler<Object, Object> handler;
    private final BiConsumer<List<?>, Throwable> onFailure;

    /** If {@code onFailure} is null, failures go to {@link FailureHandlers#byDefault}. */
    Callbacks(Stage stage, Stage.Handler<Object, Object> handler, @Nullable BiConsumer<List<?>, Throwable> onFailure) {
        this.stage = stage;
        this.handler = handler;
        this.onFailure = onFailure == null
                ? (events, failure) -> FailureHandlers.byDefault(describe(stage, events), failure)
                : onFailure;
    }

    /** Runs the handler on a batch, and returns what it emitted, even if it then threw. */
    List<Object> handle(List<Object> batch) {
        Emitter emitter = new Emitter();
        try {
            handler.handle(batch, emitter);
        } catch (Throwable failure) {
            report(batch, failure);
            if (failure instanceof InterruptedException) {
                // Restores the interrupt, since the thread may be one that the stage has borrowed from a caller.
                Thread.currentThread().interrupt();
            }
        }
        return emitter.finish();
    }

    void shed(List<Object> events) {
        Consumer<Object> onShed = requireNonNull(stage.onShed);
        for (Object event : events) {
            try {
                onShed.accept(event);
            } catch (Throwable failure) {
                report(List.of(event), failure);
            }
        }
    }

    /** Reports events that this stage will never handle, if there are any. */
    void reportAbandoned(List<Object> events) {
        if (!events.isEmpty()) {
            report(
                    List.copyOf(events),
                    new CancellationException("close gave up before stage " + stage + " took them"));
        }
    }

    void report(List<?> events, Throwable failure) {
        try {
            onFailure.accept(events, failure);
        } catch (Throwable handlerFailure) {
            Failures.log(describe(stage, events), failure);
            Failures.log("The pipeline's failure handler threw.", handlerFailure);
        }
    }

    private static String describe(Stage stage, List<?> events) {
        return "Stage " + stage + " failed on a batch of " + events.size() + ".";
    }
}
