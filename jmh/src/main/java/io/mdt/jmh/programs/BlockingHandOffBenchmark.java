package io.mdt.jmh.programs;

import io.mdt.types.queue.HybridQueue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Param;

/** A hand-off by {@code put} and {@code take}, one message at a time. */
public class BlockingHandOffBenchmark extends AbstractHandOffBenchmark {
    @Param({MDT, "ArrayBlockingQueue", "LinkedBlockingQueue"})
    public String contender;

    @Override
    Channel createChannel() {
        return new Blocking(
                switch (contender) {
                    case MDT -> HybridQueue.<Message>bounded(CAPACITY).asBlockingQueue();
                    case "ArrayBlockingQueue" -> new ArrayBlockingQueue<>(CAPACITY);
                    case "LinkedBlockingQueue" -> new LinkedBlockingQueue<>(CAPACITY);
                    default -> throw unknown(contender);
                });
    }

    private record Blocking(BlockingQueue<Message> queue) implements Channel {
        @Override
        public void send(int count, Supplier<Message> source) throws InterruptedException {
            for (int sent = 0; sent < count; sent++) {
                queue.put(source.get());
            }
        }

        @Override
        public void receive(int count, Consumer<Message> target) throws InterruptedException {
            for (int received = 0; received < count; received++) {
                target.accept(queue.take());
            }
        }
    }
}
