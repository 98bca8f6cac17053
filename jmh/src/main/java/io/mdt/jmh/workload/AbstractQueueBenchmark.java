package io.mdt.jmh.workload;

import io.mdt.types.queue.HybridQueue;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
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
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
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
    private Subject[] subjects;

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

    /** Remembers across invocations, which may hold a single batch, whose turn it is among a thread's queues. */
    @State(Scope.Thread)
    public static class Worker {
        private int turn;
    }

    abstract int batch();

    /** Returns how many queues take a batch in turn. */
    int objects() {
        return 1;
    }

    /** Creates the queue. If it is bounded, it needs room for {@code capacity} elements. */
    abstract Subject createSubject(int capacity);

    @Setup
    public void setUp(BenchmarkParams params) {
        if (batch() <= 0 || ELEMENTS % batch() != 0) {
            throw new IllegalArgumentException("interval must divide " + ELEMENTS + ": " + batch());
        }
        // Twice what is ever in the queue, so that producers keep clear of the slots that consumers are emptying.
        int capacity = Math.max(CHUNK_SIZE, 2 * params.getThreads() * batch());
        subjects = createObjects(objects(), () -> createSubject(capacity), Subject[]::new);
    }

    @Benchmark
    @OperationsPerInvocation(ELEMENTS)
    public void transfer(Worker worker) {
        long sum = subjects.length == 1 ? transferThroughOne() : transferInTurn(worker);
        enqueuedSum.add(SUM_OF_ELEMENTS);
        dequeuedSum.add(sum);
    }

    @TearDown
    public void checkElements() {
        checkTotal("the dequeued elements' values", enqueuedSum.sum(), dequeuedSum.sum());
        for (Subject subject : subjects) {
            checkTotal("elements left in the queue", 0, subject.size().getAsLong());
        }
    }

    /** Returns our queue, used element by element with a merge after each batch. */
    final Subject enqueueAndMerge(HybridQueue<Integer> queue) {
        return Subject.of(oneByOne(queue::weakEnqueue, queue::merge, queue::strongDequeue), queue::size);
    }

    /** Returns a rival that is used element by element. */
    final Subject offerAndPoll(Contender contender, int capacity) {
        return switch (contender) {
            case LINKED_QUEUE -> offerAndPoll(new ConcurrentLinkedQueue<>());
            case LOCK, ARRAY_BLOCKING_QUEUE -> offerAndPoll(new ArrayBlockingQueue<>(capacity));
            case LINKED_BLOCKING_QUEUE -> offerAndPoll(new LinkedBlockingQueue<>(capacity));
            case MPMC_ARRAY_QUEUE -> relaxedOfferAndPoll(new MpmcArrayQueue<>(capacity));
            case MPMC_XADD_QUEUE -> relaxedOfferAndPoll(newXaddQueue());
            default -> throw contender.unsupported();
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

    static MpmcUnboundedXaddArrayQueue<Integer> newXaddQueue() {
        return new MpmcUnboundedXaddArrayQueue<>(CHUNK_SIZE, POOLED_CHUNKS);
    }

    private Subject offerAndPoll(Queue<Integer> queue) {
        return Subject.of(oneByOne(queue::offer, () -> {}, queue::poll), queue::size);
    }

    /** JCTools' strict operations spin inside the queue, without yielding, on a thread that has lost its core. */
    private Subject relaxedOfferAndPoll(MessagePassingQueue<Integer> queue) {
        return Subject.of(oneByOne(queue::relaxedOffer, () -> {}, queue::relaxedPoll), queue::size);
    }

    private long transferThroughOne() {
        Transfer transfer = subjects[0].transferOfThisThread().get();
        long sum = 0;
        for (int start = 0; start < ELEMENTS; start += batch()) {
            sum += transfer.apply(start);
        }
        return sum;
    }

    private long transferInTurn(Worker worker) {
        long sum = 0;
        for (int start = 0; start < ELEMENTS; start += batch()) {
            Subject subject = subjects[worker.turn++ & (subjects.length - 1)];
            sum += subject.transferOfThisThread().get().apply(start);
        }
        return sum;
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
