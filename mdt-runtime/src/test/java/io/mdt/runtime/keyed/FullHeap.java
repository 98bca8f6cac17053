package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.concurrent.atomic.AtomicInteger;

/** Submits tasks behind two blocked ones until the heap is full, and lets the workers go on while it still is. */
final class FullHeap {
    private static final long PATIENCE_NANOS = 60_000_000_000L;

    private FullHeap() {}

    public static void main(String[] arguments) throws InterruptedException {
        AtomicInteger ran = new AtomicInteger();
        Runnable task = ran::incrementAndGet;
        KeyedExecutor pool = KeyedExecutor.builder()
                .workers(2)
                .balancing(Balancing.valueOf(System.getProperty("balancing")))
                .build();
        Blocker first = new Blocker();
        Blocker second = new Blocker();
        pool.execute(0, first);
        first.awaitStart();
        pool.execute(1, second);
        second.awaitStart();

        new Blocker().release();
        Thread.onSpinWait();
        long start = System.nanoTime();

        int accepted = 0;
        for (int refused = 0; refused < 5; ) {
            try {
                pool.execute(accepted, task);
                accepted++;
            } catch (OutOfMemoryError full) {
                refused++;
            }
        }
        first.release();
        second.release();
        // The first use of a class or method takes memory, so this thread makes none until tasks have freed some.
        while (ran.get() < accepted / 2 && System.nanoTime() - start < PATIENCE_NANOS) {
            Thread.onSpinWait();
        }
        pool.shutdown();

        boolean terminated = pool.awaitTermination(1, MINUTES);
        System.out.println(
                terminated && ran.get() == accepted ? "all accepted tasks ran" : ran + " ran of " + accepted);
        System.exit(0);
    }
}
