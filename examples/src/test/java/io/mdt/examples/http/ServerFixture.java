package io.mdt.examples.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A server on a loopback port, for a temporary folder that holds hello.txt. */
abstract class ServerFixture {
    @TempDir
    Path parent;

    Path folder;
    FileServer server;

    @BeforeEach
    void startServer() throws IOException {
        folder = Files.createDirectory(parent.resolve("www"));
        Files.writeString(folder.resolve("hello.txt"), "hello");
        server = FileServer.start(folder);
    }

    @AfterEach
    void closeServer() throws IOException {
        server.close();
    }

    /** Makes a file of zeros, which takes no room where the file system has sparse files. */
    void resize(String name, long length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            file.setLength(length);
        }
    }

    Socket connectAndSend(String text) throws IOException {
        Socket socket =
                new Socket(server.address().getAddress(), server.address().getPort());
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
        return socket;
    }

    /** Sends the text as it is, and returns all that the server answers. */
    String exchange(String text) throws IOException {
        try (Socket socket = connectAndSend(text)) {
            socket.shutdownOutput();
            return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
        }
    }

    static String get(String target) {
        return "GET " + target + " HTTP/1.1\r\nHost: test\r\n\r\n";
    }
}
