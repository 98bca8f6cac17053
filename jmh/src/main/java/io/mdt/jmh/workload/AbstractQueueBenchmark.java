package io.mdt.jmh.workload;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The loop and the check of all queue benchmarks. An operation is one element enqueued and one dequeued.
 *
 * <p>Each thread enqueues a batch and then dequeues as many elements, whoever enqueued them. So the queue stays short,
 * and a thread that finds it empty is owed an element.
 */
public abstract class AbstractQueueBenchmark extends AbstractBenchmark {
    private static final int ELEMENTS = 32_768;
    private static final long SUM_OF_ELEMENTS = ELEMENTS * (ELEMENTS + 1L) / 2;
    private static final int CHUNK_SIZE = 1024;
    private static final int POOLED_CHUNKS = 4;

    final Integer[] elements = boxedNumbers(ELEMENTS);

    private final LongAdder enqueuedSum = new LongAdder();
    private final LongAdder dequeuedSum = new LongAdder();
    private Subject subject;

    /** Enqueues the batch that starts at an index of the elements, dequeues as many, and returns the sum of those. */
    interface Transfer {
        long apply(int start);
    }

    /** A queue under measurement: how the calling thread uses it, and its exact size. */
    record Subject(Supplier<Transfer> transferOfThisThread, LongSupplier size) {
        static Subject of(Transfer transfer, LongSupplier size) {
            return new Subject(() -> transfer, size);
        }
    }

    abstract int batch();

    /** Creates the queue. If it is bounded, it needs room for {@code capacity} elements. */
    abstract Subject createSubject(int capacity);

    @Setup
    public void setUp(BenchmarkParams params) {
        if (batch() <= 0 || ELEMENTS % batch() != 0) {
            throw new IllegalArgumentException("interval must divide " + ELEMENTS + ": " + batch());
        }
        // Twice what is ever in the queue, so that producers keep clear of the slots that consumers are emptying.
        subject = createSubject(Math.max(CHUNK_SIZE, 2 * params.getThreads() * batch()));
    }

    @Benchmark
    @OperationsPerInvocation(ELEMENTS)
    public void transfer() {
        Transfer transfer = subject.transferOfThisThread().get();
        long sum = 0;
        for (int start = 0; start < ELEMENTS; start += batch()) {
            sum += transfer.apply(start);
        }
        enqueuedSum.add(SUM_OF_ELEMENTS);
        dequeuedSum.add(sum);
    }

    @TearDown
    public void checkElements() {
        checkTotal("the dequeued elements' values", enqueuedSum.sum(), dequeuedSum.sum());
        checkTotal("elements left in the queue", 0, subject.size().getAsLong());
    }

    /** Returns a rival that is used element by element. */
    final Subject offerAndPoll(Contender contender, int capacity) {
        Queue<Integer> queue = switch (contender) {
            case LINKED_QUEUE -> new ConcurrentLinkedQueue<>();
            case MPMC_ARRAY_QUEUE -> new MpmcArrayQueue<>(capacity);
            case MPMC_XADD_QUEUE -> newXaddQueue();
            default -> throw contender.unsupported();
        };
        return Subject.of(oneByOne(queue::offer, () -> {}, queue::poll), queue::size);
    }

    /** Returns the transfer that enqueues a batch element by element, merges, and dequeues element by element. */
    final Transfer oneByOne(Predicate<Integer> enqueue, Runnable merge, Supplier<@Nullable Integer> dequeue) {
        int batch = batch();
        return start -> {
            for (int i = start; i < start + batch; i++) {
                while (!enqueue.test(elements[i])) {
                    awaitOtherThreads();
                }
            }
            merge.run();
            long sum = 0;
            for (int i = 0; i < batch; i++) {
                sum += dequeueOne(dequeue);
            }
            return sum;
        };
    }

    static MpmcUnboundedXaddArrayQueue<Integer> newXaddQueue() {
        return new MpmcUnboundedXaddArrayQueue<>(CHUNK_SIZE, POOLED_CHUNKS);
    }

    /** Spins once. A lost element would be awaited for ever; JMH's time-out interrupts that, and the run fails. */
    static void awaitOtherThreads() {
        if (Thread.currentThread().isInterrupted()) {
            throw new IllegalStateException("timed out on a queue that has lost or repeated an element");
        }
        Thread.onSpinWait();
    }

    private static int dequeueOne(Supplier<@Nullable Integer> dequeue) {
        Integer element = dequeue.get();
        while (element == null) {
            awaitOtherThreads();
            element = dequeue.get();
        }
        return element;
    }
}
