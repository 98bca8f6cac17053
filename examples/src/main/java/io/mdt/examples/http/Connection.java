package io.mdt.examples.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.examples.http.Response.Status;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client, as a chain of steps. Each starts one operation and names the step that follows it, or ends the
 * connection. All are tasks of one key, which orders them, so the fields need no lock.
 */
final class Connection {
    private static final int MAX_REQUEST_BYTES = 8 * 1024;
    private static final int CHUNK_BYTES = 64 * 1024;
    private static final String END_OF_HEAD = "\r\n\r\n";

    private final AsynchronousSocketChannel socket;
    private final Stages stages;
    private final long timeoutNanos;
    private final Consumer<Connection> onEnd;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final ByteBuffer input = ByteBuffer.allocate(MAX_REQUEST_BYTES);

    private Step next = () -> {};
    private long readDeadline;
    private boolean keepAlive;
    private @Nullable AsynchronousFileChannel file;

    interface Step {
        void run() throws IOException;
    }

    Connection(AsynchronousSocketChannel socket, Stages stages, Duration timeout, Consumer<Connection> onEnd) {
        this.socket = socket;
        this.stages = stages;
        this.timeoutNanos = timeout.toNanos();
        this.onEnd = onEnd;
    }

    void attempt(Step step) {
        try {
            step.run();
        } catch (IOException broken) {
            end();
        } catch (RuntimeException bug) {
            end();
            throw bug;
        }
    }

    void start() throws IOException {
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        // A deadline, not a time for each read, or a client could stay for ever by sending a byte now and then.
        readDeadline = System.nanoTime() + timeoutNanos;
        readRequest();
    }

    /** Follows a read or a write. One that failed or timed out has no count, and the end of the input counts -1. */
    void resume(@Nullable Integer bytes) throws IOException {
        if (bytes == null || bytes < 0) {
            end();
        } else {
            next.run();
        }
    }

    private void readRequest() throws IOException {
        String received = ISO_8859_1.decode(input.duplicate().flip()).toString();
        int headLength = received.indexOf(END_OF_HEAD);
        if (headLength >= 0) {
            input.flip().position(headLength + END_OF_HEAD.length()).compact();
            handle(Request.parse(received.substring(0, headLength)));
        } else if (input.hasRemaining()) {
            read(this::readRequest);
        } else {
            refuse(Status.REQUEST_TOO_LARGE);
        }
    }

    private void handle(@Nullable Request request) throws IOException {
        if (request == null) {
            refuse(Status.BAD_REQUEST);
        } else if (!request.isGet() && !request.isHead()) {
            refuse(Status.METHOD_NOT_ALLOWED);
        } else {
            keepAlive = request.keepAlive();
            if (!stages.lookUp(this, request)) {
                refuse(Status.UNAVAILABLE);
            }
        }
    }

    private void refuse(Status status) throws IOException {
        keepAlive = false;
        respond(Response.empty(status));
    }

    void respond(Response response) throws IOException {
        file = response.body();
        // A server that is short of file descriptors needs this connection's back.
        keepAlive &= response.status() != Status.UNAVAILABLE;
        stages.statistics.responses.weakIncrement(response.status().code);
        ByteBuffer chunk = ByteBuffer.allocate(file == null ? 0 : (int) Math.min(response.length(), CHUNK_BYTES));
        write(response.head(keepAlive), () -> sendBody(chunk, 0, response.length()));
    }

    /** Reads a chunk only when the client has taken the last, so a file of any size needs one buffer. */
    private void sendBody(ByteBuffer chunk, long sent, long length) throws IOException {
        if (file == null || sent == length) {
            endResponse();
            return;
        }
        chunk.clear().limit((int) Math.min(length - sent, chunk.capacity()));
        next = () -> {
            int bytes = chunk.flip().remaining();
            stages.statistics.bytesSent.weakAdd(bytes);
            write(chunk, () -> sendBody(chunk, sent + bytes, length));
        };
        file.read(chunk, sent, this, stages.resume);
    }

    private void endResponse() throws IOException {
        closeFile();
        readDeadline = System.nanoTime() + timeoutNanos;
        if (keepAlive) {
            readRequest();
        } else {
            socket.shutdownOutput();
            discardInput();
        }
    }

    /** Closing a socket that has unread input resets it, and the client may lose the response. */
    private void discardInput() {
        input.clear();
        read(this::discardInput);
    }

    private void read(Step then) {
        long nanosLeft = readDeadline - System.nanoTime();
        if (nanosLeft <= 0) {
            end();
            return;
        }
        next = then;
        socket.read(input, nanosLeft, NANOSECONDS, this, stages.resume);
    }

    private void write(ByteBuffer output, Step then) throws IOException {
        if (!output.hasRemaining()) {
            then.run();
            return;
        }
        next = () -> write(output, then);
        socket.write(output, timeoutNanos, NANOSECONDS, this, stages.resume);
    }

    private void end() {
        closeQuietly(socket);
        closeFile();
        onEnd.accept(this);
        ended.complete(true);
    }

    private void closeFile() {
        if (file != null) {
            closeQuietly(file);
            file = null;
            stages.descriptors.giveBack();
        }
    }

    /** Makes the current or the next operation fail, which ends the connection. Any thread may call it. */
    void cutOff() {
        closeQuietly(socket);
    }

    void awaitEnd() {
        ended.join();
    }

    private static void closeQuietly(Closeable channel) {
        try {
            channel.close();
        } catch (IOException failure) {
            // Nothing that was to be kept went through it, and there is nobody to tell.
        }
    }
}
