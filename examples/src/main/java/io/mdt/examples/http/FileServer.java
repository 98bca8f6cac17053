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

    /**
     * How many connections may wait to be accepted, if the system allows so many. Beyond that it ignores them, and their
     * clients try again only after a second. The JDK's default is 50.
     */
    private static final int BACKLOG = 4096;

    private final AsynchronousServerSocketChannel listener;
    private final Duration timeout;
    private final Stages stages;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Boolean> stoppedAccepting = new CompletableFuture<>();

    private FileServer(AsynchronousServerSocketChannel listener, Stages stages, Duration timeout) {
        this.listener = listener;
        this.timeout = timeout;
        this.stages = stages;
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
        Descriptors descriptors = new Descriptors();
        Folder files = new Folder(folder, descriptors);
        AsynchronousServerSocketChannel listener = AsynchronousServerSocketChannel.open();
        try {
            listener.bind(address, BACKLOG);
        } catch (IOException | RuntimeException failure) {
            listener.close();
            throw failure;
        }
        FileServer server = new FileServer(listener, new Stages(files, descriptors), timeout);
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
        if (stages.descriptors.tryTake()) {
            listener.accept(listener, new Acceptor());
        } else {
            acceptLater();
        }
    }

    /** Leaves new connections in the backlog for a moment, in which others may end and free their descriptors. */
    private void acceptLater() {
        if (listener.isOpen()) {
            CompletableFuture.delayedExecutor(ACCEPT_RETRY_MILLIS, MILLISECONDS).execute(this::acceptNext);
        } else {
            stoppedAccepting.complete(true);
        }
    }

    private void forget(Connection ended) {
        if (connections.remove(ended)) {
            stages.descriptors.giveBack();
        }
    }

    private final class Acceptor implements CompletionHandler<AsynchronousSocketChannel, Object> {
        @Override
        public void completed(AsynchronousSocketChannel socket, Object attachment) {
            Connection connection = new Connection(socket, stages, timeout, FileServer.this::forget);
            connections.add(connection);
            stages.run(connection, connection::start);
            acceptNext();
        }

        @Override
        public void failed(Throwable failure, Object attachment) {
            // Unless the listener is closed, most likely the rest of the process has used up the descriptors.
            stages.descriptors.giveBack();
            acceptLater();
        }
    }
}
