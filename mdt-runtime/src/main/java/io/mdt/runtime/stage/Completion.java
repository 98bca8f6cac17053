package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

import java.nio.channels.CompletionHandler;
import org.jspecify.annotations.Nullable;

/**
 * The end of an operation on an asynchronous file or socket channel, as an event.
 *
 * @param result the operation's result, which is null if it failed or has none
 * @param attachment what the operation was started with
 * @param failure why it failed, or null if it did not
 * @param <V> the type of the result
 * @param <A> the type of the attachment
 */
public record Completion<V, A>(
        @Nullable V result,
        @Nullable A attachment,
        @Nullable Throwable failure) {
    /**
     * Returns a handler, for any number of operations, that sends their completions into {@code pipeline}. It never
     * waits for room in the queue: unless the first stage sheds, a completion enters even a full one, so it is the
     * number of operations that you start which bounds it. One that comes after the close goes to the pipeline's
     * failure handler.
     */
    public static <V, A> CompletionHandler<V, A> into(Pipeline<? super Completion<V, A>> pipeline) {
        requireNonNull(pipeline, "pipeline");
        return new CompletionHandler<>() {
            @Override
            public void completed(@Nullable V result, @Nullable A attachment) {
                pipeline.force(new Completion<V, A>(result, attachment, null));
            }

            @Override
            public void failed(Throwable failure, @Nullable A attachment) {
                pipeline.force(new Completion<V, A>(null, attachment, failure));
            }
        };
    }
}
