package io.mdt.examples.http;

import static io.mdt.examples.http.ServerFixture.get;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A server that has no file descriptor left. */
@EnabledOnOs(OS.LINUX)
class OverloadTest {
    private static final int DESCRIPTORS = 128;

    /** More than the JDK's default backlog of 50, and fewer than the 128 to which older kernels cut any. */
    private static final int BURST = 120;

    private final List<Socket> clients = new ArrayList<>();
    private Process server;
    private BufferedReader serverOutput;
    private InetSocketAddress address;

    @BeforeEach
    void startServer(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("hello.txt"), "hello");
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", "ulimit -n " + DESCRIPTORS + " && exec \"$@\"", "sh"));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // Otherwise the JVM reads its limits from files now and then, and could free a descriptor at the wrong moment.
        command.addAll(List.of("-XX:-UseContainerSupport", "-XX:-UseDynamicNumberOfCompilerThreads"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(StarvedServer.class.getName(), folder.toString()));
        server = new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        serverOutput = server.inputReader(ISO_8859_1);
        address = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(serverOutput.readLine()));
    }

    @AfterEach
    void stopServer() throws Exception {
        server.destroyForcibly().waitFor();
        for (Socket client : clients) {
            client.close();
        }
    }

    @Test
    void aFileThatCannotBeOpenedForNowIsUnavailableAndNotMissing() throws IOException {
        Socket client = connect();
        send(client, get("/hello.txt"));
        assertThat(readUntil(client, "hello")).startsWith("HTTP/1.1 200");
        // The answer to a second request shows that the file of the first is closed.
        assertThat(headOf(client, "/missing")).startsWith("HTTP/1.1 404");
        letServerGoOnUntil("starved");

        assertThat(headOf(client, "/missing")).startsWith("HTTP/1.1 404");
        assertThat(headOf(client, "/hello.txt/below")).startsWith("HTTP/1.1 404");
        assertThat(headOf(client, "/hello.txt")).startsWith("HTTP/1.1 503").contains("Connection: close");
    }

    @Test
    void aBurstOfConnectionsWaitsUntilTheServerCanAcceptIt() throws IOException {
        letServerGoOnUntil("starved");
        for (int client = 0; client < BURST; client++) {
            connect();
        }
        letServerGoOnUntil("freed");

        for (Socket client : clients) {
            assertThat(headOf(client, "/missing")).startsWith("HTTP/1.1 404");
            client.close();
        }
    }

    /** The server has yet to load most of its classes, for which it needs descriptors too. */
    @Test
    @Tag("thorough")
    void aNewServerAnswersMoreConnectionsThanItHasDescriptors() throws IOException {
        for (int client = 0; client < DESCRIPTORS; client++) {
            connect();
        }

        for (Socket client : clients) {
            assertThat(headOf(client, "/hello.txt")).containsPattern("^HTTP/1.1 (200|503)");
            client.close();
        }
    }

    @Test
    @Tag("thorough")
    void theDescriptorOfEachFileIsUsedAgain() throws IOException {
        Socket client = connect();
        for (int request = 0; request < DESCRIPTORS; request++) {
            send(client, get("/hello.txt"));
            assertThat(readUntil(client, "\r\n\r\n")).startsWith("HTTP/1.1 200");
            readUntil(client, "hello");
        }
    }

    private void letServerGoOnUntil(String state) throws IOException {
        server.getOutputStream().write(0);
        server.getOutputStream().flush();
        assertThat(serverOutput.readLine()).isEqualTo(state);
    }

    private Socket connect() throws IOException {
        Socket client = new Socket();
        clients.add(client);
        client.connect(address);
        return client;
    }

    private static String headOf(Socket client, String target) throws IOException {
        send(client, get(target));
        return readUntil(client, "\r\n\r\n");
    }

    private static void send(Socket client, String text) throws IOException {
        client.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    private static String readUntil(Socket client, String end) throws IOException {
        StringBuilder received = new StringBuilder();
        while (received.indexOf(end) < 0) {
            int next = client.getInputStream().read();
            assertThat(next).as("the byte after %s", received).isNotNegative();
            received.append((char) next);
        }
        return received.toString();
    }
}
