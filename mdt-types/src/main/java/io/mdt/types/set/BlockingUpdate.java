package io.mdt.types.set;

import io.mdt.core.internal.Failures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The update that has failed the merge of a live view's log. A policy keeps trying to merge such a log while it grows.
 * Trying this update first makes each attempt cheap, where sorting the whole log every time would be quadratic.
 *
 * @param logSize the length of the log in which it was found
 */
record BlockingUpdate(Rejection rejection, int logSize) {
    /** Returns the first update of a log that cannot be applied to a tree, or null if the failure does not recur. */
    static @Nullable BlockingUpdate find(Update[] log, TagTree tree) {
        List<Rejection> rejections = PartialMerge.of(log, tree).rejections();
        return rejections.isEmpty() ? null : new BlockingUpdate(rejections.get(0), log.length);
    }

    /** Throws what the order threw, with a note that names the element. */
    void fail() {
        Failures.<RuntimeException>rethrow(rejection.namedFailure());
    }

    /**
     * Tries this update again, and throws if it still fails. It does nothing once the log has doubled, since the longer
     * log may show that another update is at fault.
     */
    void failIfStillThere(TagTree tree, int currentLogSize) {
        Rejection again = currentLogSize / 2 < logSize ? rejection.retry(tree) : null;
        if (again != null) {
            Failures.<RuntimeException>rethrow(again.namedFailure());
        }
    }
}
