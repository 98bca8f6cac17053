package io.mdt.types.set;

import io.mdt.core.internal.Failures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Applies a log one update at a time after its merge has failed, and rejects the elements on which the order throws. It
 * publishes nothing.
 *
 * <p>An element that fails against the tree is at fault, since the tree's elements are there to stay. When two pending
 * elements <em>clash</em>, the exception does not say which is at fault, so a first pass chooses the elements to trust.
 * It trusts the earlier one, until that has clashed with two different elements that can be compared with each other.
 * The second pass replays the whole log among the trusted elements, so a good element that lost to a bad one gets its
 * updates back, in their order.
 */
final class Replay {
    /** Comparing with all of an element's opponents would be quadratic when many elements are bad. */
    private static final int REMEMBERED_OPPONENTS = 16;

    private final Order order;
    /** The trusted elements, each with the net effect of its updates once the second pass has reached one. */
    private final Map<Update, @Nullable Update> trusted = new TreeMap<>(this::compareAndRemember);
    /** For each trusted element, the latest elements that have clashed with it. */
    private final IdentityHashMap<Update, Deque<Update>> opponents = new IdentityHashMap<>();

    private final List<Rejection> rejections = new ArrayList<>();
    private final Set<Object> rejectedElements = Collections.newSetFromMap(new IdentityHashMap<>());
    private TagTree tree;
    /** The key of {@link #trusted} that is being compared. After a clash, it is the earlier of the two elements. */
    private @Nullable Update comparing;

    private record Rejection(Object element, Throwable failure) {
        Throwable namedFailure() {
            return Failures.naming(failure, "element", element);
        }
    }

    Replay(Update[] updates, TagTree tree) {
        List<Update> log = List.of(updates);
        this.order = tree.order;
        this.tree = tree;
        log.forEach(update -> rejectIfThrows(update, () -> compareWithTree(update)));
        log.stream().filter(this::isAccepted).forEach(this::offerTrust);
        log.forEach(update -> rejectIfThrows(update, () -> trusted.merge(update, update, Update::then)));
        commit(trusted.values().stream()
                .filter(Objects::nonNull)
                .filter(this::isAccepted)
                .toArray(Update[]::new));
    }

    /** Throws a lack of heap or stack, which is no fault of an element. */
    static void passOnIfFatal(Throwable failure) {
        if (failure instanceof VirtualMachineError error) {
            throw error;
        }
    }

    /** Returns the tree with all updates but the rejected ones. */
    TagTree tree() {
        return tree;
    }

    /** Returns the failures of the rejected elements as one, with a note that names each. */
    @Nullable
    Throwable failures() {
        Throwable failures = null;
        for (Rejection rejection : rejections) {
            failures = Failures.combine(failures, rejection.namedFailure());
        }
        return failures;
    }

    /** Throws the failure of the first rejected element, if there is one, with a note that names the element. */
    void throwFirstFailure() {
        Failures.<RuntimeException>rethrow(
                rejections.isEmpty() ? null : rejections.get(0).namedFailure());
    }

    /** Makes the comparisons that an update needs whatever else is pending. */
    private void compareWithTree(Update update) {
        int unusedOrder = order.compare(update.element(), update.element());
        Tags unusedTags = update.survivorsOf(tree.tagsOf(update.element()));
    }

    private void offerTrust(Update update) {
        while (failureOf(() -> trusted.putIfAbsent(update, null)) != null) {
            Update earlier = comparing;
            if (earlier == null || !isOutvoted(earlier, update) || !distrust(earlier)) {
                return;
            }
        }
    }

    /** Records a clash, and returns whether an earlier opponent sides with this one against the trusted element. */
    private boolean isOutvoted(Update trustedElement, Update opponent) {
        Deque<Update> latest = opponents.computeIfAbsent(trustedElement, absent -> new ArrayDeque<>());
        boolean outvoted = latest.stream().anyMatch(other -> areComparableAndDifferent(opponent, other));
        latest.addLast(opponent);
        if (latest.size() > REMEMBERED_OPPONENTS) {
            latest.removeFirst();
        }
        return outvoted;
    }

    /** Returns false if the element stays trusted, because the search for it fails too. */
    private boolean distrust(Update update) {
        int sizeBefore = trusted.size();
        return failureOf(() -> trusted.remove(update)) == null && trusted.size() < sizeBefore;
    }

    private boolean areComparableAndDifferent(Update left, Update right) {
        try {
            return order.compare(left.element(), right.element()) != 0;
        } catch (Throwable failure) {
            passOnIfFatal(failure);
            return false;
        }
    }

    /** A commit may compare pairs that nothing has compared before. If that fails, each update is committed alone. */
    private void commit(Update[] batch) {
        if (failureOf(() -> tree = tree.commit(batch, null)) != null) {
            for (Update update : batch) {
                rejectIfThrows(update, () -> tree = tree.commit(new Update[] {update}, null));
            }
        }
    }

    private void rejectIfThrows(Update update, Runnable step) {
        Throwable failure = isAccepted(update) ? failureOf(step) : null;
        if (failure != null) {
            rejections.add(new Rejection(update.element(), failure));
            rejectedElements.add(update.element());
        }
    }

    private boolean isAccepted(Update update) {
        return !rejectedElements.contains(update.element());
    }

    private int compareAndRemember(Update sought, Update key) {
        comparing = key;
        return order.compare(sought.element(), key.element());
    }

    private static @Nullable Throwable failureOf(Runnable step) {
        try {
            step.run();
            return null;
        } catch (Throwable failure) {
            passOnIfFatal(failure);
            return failure;
        }
    }
}
