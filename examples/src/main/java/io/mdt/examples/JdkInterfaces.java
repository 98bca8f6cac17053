package io.mdt.examples;

import static java.util.concurrent.TimeUnit.MINUTES;

import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.CallerRunsPolicy;

/** Mergeable types where code expects the JDK's: a thread pool's queue, a set and a collection. */
public final class JdkInterfaces {
    private JdkInterfaces() {}

    public static void main(String[] args) throws InterruptedException {
        BlockingQueue<Runnable> tasks = HybridQueue.<Runnable>bounded(64).asBlockingQueue();
        ExecutorService pool = new ThreadPoolExecutor(2, 2, 0, MINUTES, tasks, new CallerRunsPolicy());
        Set<Integer> lastDigits = OrSet.<Integer>create().asSet();
        Collection<Integer> squares = AddOnlyBag.<Integer>create().asCollection();

        for (int number = 0; number < 1000; number++) {
            int square = number * number;
            pool.execute(() -> {
                squares.add(square);
                lastDigits.add(square % 10);
            });
        }
        pool.shutdown();
        pool.awaitTermination(1, MINUTES);
        System.out.println(squares.size() + " squares end in " + lastDigits);
    }
}
