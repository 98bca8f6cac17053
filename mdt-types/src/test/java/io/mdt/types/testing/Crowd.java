package io.mdt.types.testing;

import java.util.List;
import java.util.stream.Stream;

/** A number of {@link Worker}s, which are all dead once {@link #close()} returns. */
public record Crowd(List<Worker> workers) implements AutoCloseable {
    public static Crowd of(int threads) {
        return new Crowd(Stream.generate(Worker::new).limit(threads).toList());
    }

    /** Runs {@code work} on one worker after another, and leaves each of them parked. */
    public void runOnEach(Runnable work) {
        workers.forEach(worker -> worker.run(work));
    }

    @Override
    public void close() {
        workers.forEach(Worker::close);
    }
}
