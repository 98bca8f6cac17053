package io.mdt.jmh.queue;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.Backoff;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jctools.queues.MessagePassingQueue;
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
 * and a thread that finds it empty is owed an element. Many elements return to their own thread: the programs have a
 * real hand-off.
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

    /** A queue under measurement, and its exact size. */
    record Subject(Transfer transfer, LongSupplier size) {}

    abstract int batch();

    /** Creates the queue. If it is bounded, it needs room for {@code capacity} elements. */
    abstract Subject createSubject(int capacity);

    @Setup
    public void setUp(BenchmarkParams params) {
        if (batch() <= 0 || ELEMENTS % batch() != 0) {
            throw new IllegalArgumentException("interval must divide " + ELEMENTS + ": " + batch());
        }
        // Twice what is ever in the queue, so that producers keep clear of the slots that consumers are emptying.
        int capacity = Math.max(CHUNK_SIZE, 2 * params.getThreads() * batch());
        subject = createSubject(capacity);
    }

    @Benchmark
    @OperationsPerInvocation(ELEMENTS)
    public void transfer() {
        long sum = 0;
        for (int start = 0; start < ELEMENTS; start += batch()) {
            sum += subject.transfer().apply(start);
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
    final Subject offerAndPoll(String contender, int capacity) {
        return switch (contender) {
            case "ConcurrentLinkedQueue" -> offerAndPoll(new ConcurrentLinkedQueue<>());
            case "ArrayBlockingQueue" -> offerAndPoll(new ArrayBlockingQueue<>(capacity));
            case "MpmcArrayQueue" -> relaxedOfferAndPoll(new MpmcArrayQueue<>(capacity));
            case "MpmcUnboundedXaddArrayQueue" -> relaxedOfferAndPoll(newXaddQueue());
            default -> throw unknown(contender);
        };
    }

    /** Returns the transfer that enqueues a batch element by element, merges, and dequeues element by element. */
    final Transfer oneByOne(Predicate<Integer> enqueue, Runnable merge, Supplier<@Nullable Integer> dequeue) {
        int batch = batch();
        return start -> {
            for (int i = start; i < start + batch; i++) {
                for (int failures = 0; !enqueue.test(elements[i]); failures++) {
                    Backoff.pause(failures);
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

    public static MpmcUnboundedXaddArrayQueue<Integer> newXaddQueue() {
        return new MpmcUnboundedXaddArrayQueue<>(CHUNK_SIZE, POOLED_CHUNKS);
    }

    private Subject offerAndPoll(Queue<Integer> queue) {
        return new Subject(oneByOne(queue::offer, () -> {}, queue::poll), queue::size);
    }

    /** JCTools' strict operations spin inside the queue, without yielding, on a thread that has lost its core. */
    private Subject relaxedOfferAndPoll(MessagePassingQueue<Integer> queue) {
        return new Subject(oneByOne(queue::relaxedOffer, () -> {}, queue::relaxedPoll), queue::size);
    }

    private static int dequeueOne(Supplier<@Nullable Integer> dequeue) {
        Integer element = dequeue.get();
        for (int failures = 0; element == null; failures++) {
            Backoff.pause(failures);
            element = dequeue.get();
        }
        return element;
    }
}
