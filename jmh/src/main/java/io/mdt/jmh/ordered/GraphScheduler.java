package io.mdt.jmh.ordered;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The late scheduler that early scheduling is measured against. The unfinished requests form a bounded graph under one
 * lock. A new request is compared with each of them, and runs once those that it conflicts with have finished.
 *
 * <p>It spares what that design allows: workers find free requests in a queue and never search the graph, they take the
 * lock once per request, and a submitter that found the graph full sleeps until it is half empty.
 */
final class GraphScheduler implements AutoCloseable {
    private final int capacity;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition halfEmpty = lock.newCondition();
    private final Condition hasFreeNode = lock.newCondition();

    // These, and the nodes' mutable fields, are guarded by the lock.
    private final List<Node> unfinished = new ArrayList<>();
    private final Queue<Node> free = new ArrayDeque<>();
    private boolean closed;

    private static final class Node {
        final Access access;
        final Runnable work;
        final List<Node> dependents = new ArrayList<>();
        int dependencies;
        /** Its place among the unfinished nodes. */
        int index;

        Node(Access access, Runnable work) {
            this.access = access;
            this.work = work;
        }
    }

    private GraphScheduler(int capacity) {
        this.capacity = capacity;
    }

    static GraphScheduler start(int workers, int capacity, ThreadFactory threads) {
        if (workers <= 0 || capacity <= 0) {
            throw new IllegalArgumentException("workers and capacity must be positive: " + workers + ", " + capacity);
        }
        GraphScheduler scheduler = new GraphScheduler(capacity);
        for (int worker = 0; worker < workers; worker++) {
            threads.newThread(scheduler::work).start();
        }
        return scheduler;
    }

    /** Appends a request to the log. It waits while the graph is full. */
    <T> Future<T> submit(Access access, Callable<T> request) throws InterruptedException {
        FutureTask<T> task = new FutureTask<>(request);
        Node node = new Node(access, task);
        lock.lock();
        try {
            while (unfinished.size() == capacity) {
                halfEmpty.await();
            }
            insert(node);
        } finally {
            lock.unlock();
        }
        return task;
    }

    /** Lets the workers end once they have run what was submitted. Nothing may be submitted afterwards. */
    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            hasFreeNode.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void insert(Node node) {
        for (Node earlier : unfinished) {
            if (node.access.conflictsWith(earlier.access)) {
                earlier.dependents.add(node);
                node.dependencies++;
            }
        }
        node.index = unfinished.size();
        unfinished.add(node);
        if (node.dependencies == 0) {
            free.add(node);
            hasFreeNode.signal();
        }
    }

    private void work() {
        for (Node node = nextAfter(null); node != null; node = nextAfter(node)) {
            node.work.run();
        }
    }

    /** Returns the node that a worker is to run next, or null if it is to end. */
    private @Nullable Node nextAfter(@Nullable Node finished) {
        lock.lock();
        try {
            if (finished != null) {
                remove(finished);
            }
            while (free.isEmpty() && !closed) {
                hasFreeNode.awaitUninterruptibly();
            }
            Node next = free.poll();
            // Another worker is woken only for what this one leaves, so a chain of writes stays on one worker.
            if (!free.isEmpty()) {
                hasFreeNode.signal();
            }
            return next;
        } finally {
            lock.unlock();
        }
    }

    private void remove(Node node) {
        Node last = unfinished.remove(unfinished.size() - 1);
        if (last != node) {
            last.index = node.index;
            unfinished.set(last.index, last);
        }
        for (Node dependent : node.dependents) {
            dependent.dependencies--;
            if (dependent.dependencies == 0) {
                free.add(dependent);
            }
        }
        if (unfinished.size() <= capacity / 2) {
            halfEmpty.signal();
        }
    }
}
