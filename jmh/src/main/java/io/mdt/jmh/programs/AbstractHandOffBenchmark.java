package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Producers hand new messages through a bounded queue to one other thread, which checks each producer's order. The first
 * worker consumes, and all others produce. An operation is one message.
 */
public abstract class AbstractHandOffBenchmark extends AbstractProgramBenchmark {
    static final int CAPACITY = 8192;
    private static final int MESSAGES = 600_000;
    private static final int TRICKLED_MESSAGES = 1000;
    private static final long TRICKLE_PAUSE_NANOS = 50_000;

    /** The messages in a flood. */
    @Param("" + MESSAGES)
    public int size;

    private Channel channel;

    /** In a flood the value counts the producer's messages, and in a trickle it is the time of sending. */
    record Message(int producer, long value) {}

    /** A queue at its best use. */
    interface Channel {
        /** Sends so many messages, and returns once the consumer can get them all. */
        void send(int count, Supplier<Message> source) throws InterruptedException;

        /** Receives exactly so many messages. */
        void receive(int count, Consumer<Message> target) throws InterruptedException;
    }

    abstract Channel createChannel();

    @Setup
    public void setUp() {
        channel = createChannel();
    }

    /** The producers send as fast as they can. */
    @Benchmark
    @OperationsPerInvocation(MESSAGES)
    public void flood() throws InterruptedException, ExecutionException {
        int each = size / (workers - 1);
        long received = sumOverWorkers(worker -> worker == 0 ? receiveInOrder(each) : sendNumbered(worker, each));
        checkTotal("messages", (long) each * (workers - 1), received);
    }

    /** Each producer parks between single messages, so the consumer is always waiting. */
    @Benchmark
    @OperationsPerInvocation(TRICKLED_MESSAGES)
    public void trickle(Latency latency) throws InterruptedException, ExecutionException {
        int each = Math.min(size, TRICKLED_MESSAGES) / (workers - 1);
        long before = latency.nanos.getTotalCount();
        sumOverWorkers(worker -> {
            if (worker == 0) {
                channel.receive(
                        each * (workers - 1),
                        message -> latency.nanos.recordValue(System.nanoTime() - message.value()));
            } else {
                sendWithPauses(worker, each);
            }
            return 0;
        });
        checkTotal("messages", (long) each * (workers - 1), latency.nanos.getTotalCount() - before);
    }

    private long sendNumbered(int producer, int count) throws InterruptedException {
        long[] sent = {0};
        channel.send(count, () -> new Message(producer, sent[0]++));
        return 0;
    }

    /** A message out of order is not counted. Throwing here would leave the producers waiting for room. */
    private long receiveInOrder(int each) throws InterruptedException {
        long[] next = new long[workers];
        channel.receive(each * (workers - 1), message -> {
            if (message.value() == next[message.producer()]) {
                next[message.producer()]++;
            }
        });
        return Arrays.stream(next).sum();
    }

    private void sendWithPauses(int producer, int count) throws InterruptedException {
        for (int sent = 0; sent < count; sent++) {
            LockSupport.parkNanos(TRICKLE_PAUSE_NANOS);
            channel.send(1, () -> new Message(producer, System.nanoTime()));
        }
    }
}
