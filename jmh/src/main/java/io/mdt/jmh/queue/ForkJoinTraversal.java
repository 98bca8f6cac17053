package io.mdt.jmh.queue;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import org.jspecify.annotations.Nullable;

/** The traversal of a tree as a fork-join task. It keeps its result in a field, which spares it a boxed one. */
@SuppressWarnings("serial") // It is never serialized.
final class ForkJoinTraversal extends RecursiveAction {
    private static final int ENOUGH_SURPLUS_TASKS = 3;

    private final Tree tree;

    /** Whether a worker that has enough tasks queued for thieves goes on by plain recursion. */
    private final boolean cutsOff;

    /** Written by the worker that runs this task, and read after joining it. */
    private long sum;

    private ForkJoinTraversal(Tree tree, boolean cutsOff) {
        this.tree = tree;
        this.cutsOff = cutsOff;
    }

    /** Returns the sum of a tree's values. */
    static long run(ForkJoinPool pool, Tree root, boolean cutsOff) {
        ForkJoinTraversal task = new ForkJoinTraversal(root, cutsOff);
        pool.invoke(task);
        return task.sum;
    }

    @Override
    protected void compute() {
        sum = sumInParallel(tree);
    }

    private long sumInParallel(@Nullable Tree node) {
        if (node == null) {
            return 0;
        }
        Tree right = node.right();
        if (right == null) {
            return node.value() + sumInParallel(node.left());
        }
        if (cutsOff && getSurplusQueuedTaskCount() > ENOUGH_SURPLUS_TASKS) {
            return sumAlone(node);
        }
        ForkJoinTraversal task = new ForkJoinTraversal(right, cutsOff);
        task.fork();
        long leftSum = sumInParallel(node.left());
        return node.value() + leftSum + task.finish();
    }

    /** A task that nobody has stolen is run directly, which is cheaper than joining it. */
    private long finish() {
        if (tryUnfork()) {
            return sumInParallel(tree);
        }
        join();
        return sum;
    }

    private static long sumAlone(@Nullable Tree node) {
        return node == null ? 0 : node.value() + sumAlone(node.left()) + sumAlone(node.right());
    }
}
