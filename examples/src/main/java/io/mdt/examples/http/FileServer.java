package io.mdt.examples.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.CompletionHandler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Serves the files of one folder, by GET and HEAD. */
public final class FileServer implements AutoCloseable {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final long ACCEPT_RETRY_MILLIS = 100;

    private final AsynchronousServerSocketChannel listener;
    private final Duration timeout;
    private final Stages stages;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Boolean> stoppedAccepting = new CompletableFuture<>();

    private FileServer(AsynchronousServerSocketChannel listener, Folder folder, Duration timeout) {
        this.listener = listener;
        this.timeout = timeout;
        this.stages = new Stages(folder);
    }

    /** Serves the folder that is the only argument, until Enter is pressed. */
    public static void main(String[] args) throws IOException {
        if (args.length != 1) {
            System.err.println("Usage: FileServer FOLDER");
            return;
        }
        try (FileServer server = start(Path.of(args[0]))) {
            System.out.println("Listening on " + server.address() + ". Press Enter to stop.");
            System.in.read();
            System.out.println("Responses by status: " + server.statistics().responses());
        }
    }

    /** Starts a server on a free port of the loopback address. */
    public static FileServer start(Path folder) throws IOException {
        return start(folder, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), DEFAULT_TIMEOUT);
    }

    /** Starts a server that gives a client {@code timeout} to send a request, or to take more of a response. */
    public static FileServer start(Path folder, InetSocketAddress address, Duration timeout) throws IOException {
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("timeout must be positive: " + timeout);
        }
        Folder files = new Folder(folder);
        AsynchronousServerSocketChannel listener = AsynchronousServerSocketChannel.open();
        try {
            listener.bind(address);
        } catch (IOException | RuntimeException failure) {
            listener.close();
            throw failure;
        }
        FileServer server = new FileServer(listener, files, timeout);
        server.acceptNext();
        return server;
    }

    /** Returns where it listens. */
    public InetSocketAddress address() throws IOException {
        return (InetSocketAddress) listener.getLocalAddress();
    }

    /** Returns what it has served. */
    public Statistics statistics() {
        return stages.statistics;
    }

    /** Stops listening, cuts off every connection, and waits until their files are closed and the workers have ended. */
    @Override
    public void close() throws IOException {
        listener.close();
        stoppedAccepting.join();
        connections.forEach(Connection::cutOff);
        connections.forEach(Connection::awaitEnd);
        stages.close();
    }

    private void acceptNext() {
        listener.accept(listener, new Acceptor());
    }

    private final class Acceptor implements CompletionHandler<AsynchronousSocketChannel, Object> {
        @Override
        public void completed(AsynchronousSocketChannel socket, Object attachment) {
            Connection connection = new Connection(socket, stages, timeout, connections::remove);
            connections.add(connection);
            stages.run(connection, connection::start);
            acceptNext();
        }

        @Override
        public void failed(Throwable failure, Object attachment) {
            if (listener.isOpen()) {
                // Most likely the process has no file descriptor left, until a connection ends.
                CompletableFuture.delayedExecutor(ACCEPT_RETRY_MILLIS, MILLISECONDS)
                        .execute(() -> acceptNext());
            } else {
                stoppedAccepting.complete(true);
            }
        }
    }
}
