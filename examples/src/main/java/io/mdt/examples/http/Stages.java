package io.mdt.examples.http;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.stage.Completion;
import io.mdt.runtime.stage.Pipeline;
import io.mdt.runtime.stage.Stage;
import java.nio.channels.CompletionHandler;
import java.util.List;

/** The server's threads. Whatever happens to a connection ends up as a task with that connection as its key. */
final class Stages implements AutoCloseable {
    private static final int DISK_THREADS = 4;

    final Statistics statistics = new Statistics();
    final Descriptors descriptors;
    /** The handler for every read and write, of a socket or a file. */
    final CompletionHandler<Integer, Connection> resume;

    private final Folder folder;
    private final KeyedExecutor pool;
    private final Pipeline<Completion<Integer, Connection>> completions;
    private final Pipeline<Lookup> lookups;

    private record Lookup(Connection connection, Request request) {}

    Stages(Folder folder, Descriptors descriptors) {
        this.descriptors = descriptors;
        this.folder = folder;
        pool = KeyedExecutor.builder()
                .merging(statistics.responses, statistics.bytesSent)
                .build();
        // A connection has one operation under way at a time, so the connections bound this queue.
        completions =
                Pipeline.<Completion<Integer, Connection>>builder(pool).end(Stage.serial("dispatch"), this::dispatch);
        // Finding and opening a file has no asynchronous form, so it stays off the workers.
        lookups = Pipeline.<Lookup>builder(pool).end(Stage.parallel("open").blocking(DISK_THREADS), this::open);
        resume = Completion.into(completions);
    }

    /** Runs a step after the connection's earlier ones. */
    void run(Connection connection, Connection.Step step) {
        pool.execute(connection, () -> connection.attempt(step));
    }

    /** Has the connection respond with the file that it was asked for. Returns false if too many wait for the disk. */
    boolean lookUp(Connection connection, Request request) {
        return lookups.offer(new Lookup(connection, request));
    }

    private void dispatch(List<Completion<Integer, Connection>> batch) {
        for (Completion<Integer, Connection> completion : batch) {
            Connection connection = requireNonNull(completion.attachment());
            run(connection, () -> connection.resume(completion.result()));
        }
    }

    private void open(List<Lookup> batch) {
        for (Lookup lookup : batch) {
            Response response = folder.answer(lookup.request());
            run(lookup.connection(), () -> lookup.connection().respond(response));
        }
    }

    @Override
    public void close() {
        lookups.close();
        completions.close();
        pool.close();
    }
}
