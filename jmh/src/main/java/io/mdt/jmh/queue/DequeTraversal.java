package io.mdt.jmh.queue;

import io.mdt.jmh.common.Backoff;
import io.mdt.types.queue.WorkDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One traversal of a tree by workers that pop, or else steal.
 *
 * <p>It ends when all workers are idle. Only a worker that finds nothing touches their count, so detecting the end costs
 * nothing while there is work.
 */
final class DequeTraversal {
    private final Tree root;
    private final IntFunction<Access> accessOfWorker;

    /** The workers that have work or are looking for some, and those that have yet to start. */
    private final AtomicInteger busyWorkers;

    /** How one worker reaches the work. */
    private record Access(Consumer<Tree> push, Supplier<@Nullable Tree> pop, Supplier<@Nullable Tree> steal) {}

    private DequeTraversal(Tree root, int workers, IntFunction<Access> accessOfWorker) {
        this.root = root;
        this.accessOfWorker = accessOfWorker;
        this.busyWorkers = new AtomicInteger(workers);
    }

    static DequeTraversal onWorkDeque(Tree root, int workers) {
        WorkDeque<Tree> deque = WorkDeque.create();
        return new DequeTraversal(root, workers, worker -> new Access(deque::push, deque::pop, deque::steal));
    }

    /** Each worker gets a deque of its own, so that only thieves contend. */
    static DequeTraversal onLinkedDeques(Tree root, int workers) {
        List<Deque<Tree>> deques = Stream.<Deque<Tree>>generate(ConcurrentLinkedDeque::new)
                .limit(workers)
                .toList();
        return new DequeTraversal(root, workers, worker -> {
            Deque<Tree> own = deques.get(worker);
            return new Access(own::addLast, own::pollLast, () -> stealFromAny(deques));
        });
    }

    /** Does one worker's part, and returns the sum of the values that it visited. */
    long work(int worker) {
        Access access = accessOfWorker.apply(worker);
        if (worker == 0) {
            access.push().accept(root);
        }
        long sum = 0;
        for (Tree tree = next(access); tree != null; tree = next(access)) {
            sum += descend(tree, access.push());
        }
        return sum;
    }

    private static long descend(Tree tree, Consumer<Tree> push) {
        long sum = 0;
        for (Tree node = tree; node != null; node = node.left()) {
            sum += node.value();
            Tree right = node.right();
            if (right != null) {
                push.accept(right);
            }
        }
        return sum;
    }

    /** Returns null once the traversal has ended. */
    private @Nullable Tree next(Access access) {
        Tree tree = access.pop().get();
        for (int failures = 0; tree == null; failures++) {
            tree = access.steal().get();
            if (tree == null && !idleUnlessEnded(failures)) {
                return null;
            }
        }
        return tree;
    }

    /** Pauses as an idle worker, and returns whether there may still be work. */
    private boolean idleUnlessEnded(int earlierFailures) {
        busyWorkers.decrementAndGet();
        Backoff.pause(earlierFailures);
        return busyWorkers.getAndUpdate(busy -> busy == 0 ? 0 : busy + 1) != 0;
    }

    private static @Nullable Tree stealFromAny(List<Deque<Tree>> deques) {
        for (Deque<Tree> deque : deques) {
            Tree tree = deque.pollFirst();
            if (tree != null) {
                return tree;
            }
        }
        return null;
    }
}
