package io.mdt.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.testing.Loopback;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Passes TCP connections on to a port on loopback, or accepts them and says nothing. */
final class Relay implements AutoCloseable {
    volatile boolean silent;
    volatile boolean isStalling;

    private final ServerSocket listener = new ServerSocket(0, 100, InetAddress.getAllByName(Loopback.HOST)[0]);
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
    private final int targetPort;
    private final CountDownLatch resumed = new CountDownLatch(1);
    private volatile String stallText;

    Relay(int targetPort) throws IOException {
        this.targetPort = targetPort;
        Object unused = threads.submit(this::acceptAll);
    }

    Db inFrontOf(Db db) {
        return new Db(db.url().replace(":" + targetPort + "/", ":" + listener.getLocalPort() + "/"));
    }

    /** Holds back the piece of a message that has this text, until the latch is opened. */
    CountDownLatch stallAt(String text) {
        stallText = text;
        return resumed;
    }

    /** Returns all that the server has sent, a character for each byte. */
    String answers() {
        return answers.toString(ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }

    private Void acceptAll() throws IOException {
        while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(listener.getInetAddress(), targetPort);
            sockets.addAll(List.of(client, server));
            Object unusedUp = threads.submit(() -> pass(client, server, OutputStream.nullOutputStream()));
            Object unusedDown = threads.submit(() -> pass(server, client, answers));
        }
    }

    private Void pass(Socket from, Socket to, OutputStream copy) throws IOException, InterruptedException {
        try (to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 12];
            for (int length = from.getInputStream().read(buffer);
                    length >= 0;
                    length = from.getInputStream().read(buffer)) {
                if (stallText != null && new String(buffer, 0, length, ISO_8859_1).contains(stallText)) {
                    // The server has time to run what it has got.
                    MILLISECONDS.sleep(200);
                    isStalling = true;
                    resumed.await();
                }
                if (!silent) {
                    copy.write(buffer, 0, length);
                    to.getOutputStream().write(buffer, 0, length);
                }
            }
        }
        return null;
    }
}
