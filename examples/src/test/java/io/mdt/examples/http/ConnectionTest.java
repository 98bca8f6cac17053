package io.mdt.examples.http;

import static java.io.OutputStream.nullOutputStream;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a plain socket can send or see. */
class ConnectionTest extends ServerFixture {
    /** More than an array can hold. */
    private static final long HUGE = 3L << 30;

    @ParameterizedTest(name = "request {index}")
    @ValueSource(
            strings = {
                "",
                "nonsense",
                "GET /hello.txt",
                "GET /hello.txt HTTP/2.0\r\nHost: test",
                "GET /hello.txt HTTP/1.1",
                "GET /hello.txt HTTP/1.1\r\nHost: test\r\nno colon",
                "GET /hello.txt HTTP/1.1\r\nHost: test\r\nContent-Length : 5",
                "GET /hello.txt HTTP/1.1\r\nHost: test\nContent-Length: 5",
                "GET /hello.txt\0 HTTP/1.1\r\nHost: test",
                "GET /%zz HTTP/1.1\r\nHost: test",
                "GET a:b HTTP/1.1\r\nHost: test"
            })
    void aMalformedRequestIsRefusedAndIsTheLast(String head) throws IOException {
        assertThat(exchange(head + "\r\n\r\n" + get("/hello.txt")))
                .startsWith("HTTP/1.1 400")
                .containsOnlyOnce("HTTP/1.1");
    }

    @Test
    void aRequestMayHaveEightKibibytesAndNoMore() throws IOException {
        String padding = "x".repeat(8192 - get("/hello.txt?").length());

        assertThat(exchange(get("/hello.txt?" + padding))).startsWith("HTTP/1.1 200");
        assertThat(exchange(get("/hello.txt?x" + padding))).startsWith("HTTP/1.1 431");
        assertThat(exchange(get("/hello.txt?" + padding.repeat(20)))).startsWith("HTTP/1.1 431");
    }

    @Test
    void requestsSentTogetherAreAnsweredInOrder() throws IOException {
        assertThat(exchange(get("/hello.txt") + get("/missing") + get("http://test/hello.txt")))
                .containsSubsequence("200 OK", "hello", "404 Not Found", "200 OK", "hello");
    }

    @Test
    void aRequestMayArriveInPieces() throws IOException {
        String request = get("/missing");
        try (Socket socket = connectAndSend(get("/hello.txt") + request.substring(0, request.length() - 1))) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
            socket.getOutputStream().write('\n');
            socket.shutdownOutput();

            assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
                    .contains("404 Not Found");
        }
    }

    @ParameterizedTest(name = "request {index}")
    @ValueSource(
            strings = {
                "HTTP/1.0",
                "HTTP/1.1\r\nHost: test\r\nConnection: Close",
                "HTTP/1.1\r\nHost: test\r\nContent-Length: 40",
                "HTTP/1.1\r\nHost: test\r\nContent-Length: 40\r\nContent-Length: 0",
                "HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked"
            })
    void aRequestThatAsksToCloseOrHasABodyIsTheLast(String rest) throws IOException {
        assertThat(exchange("GET /hello.txt " + rest + "\r\n\r\n" + get("/hello.txt")))
                .contains("Connection: close")
                .containsOnlyOnce("hello");
    }

    @ParameterizedTest(name = "request {index}")
    @ValueSource(strings = {"", "GET /hel"})
    void aClientThatFallsSilentIsDropped(String sent) throws IOException {
        server.close();
        InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        server = FileServer.start(folder, loopback, Duration.ofMillis(200));
        try (Socket socket = connectAndSend(sent)) {
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void aHugeFileIsReadOnlyAsFastAsTheClientTakesIt() throws IOException {
        resize("huge", HUGE);
        try (Socket socket = connectAndSend(get("/huge"))) {
            String start = new String(socket.getInputStream().readNBytes(200_000), ISO_8859_1);

            assertThat(start).contains("Content-Length: " + HUGE);
            assertThat(exchange(get("/hello.txt"))).endsWith("hello");
            assertThat(server.statistics().bytesSent()).isLessThan(HUGE / 10);
        }
    }

    @Test
    void aFileThatShrinksEndsTheConnection() throws IOException {
        resize("huge", HUGE);
        try (Socket socket = connectAndSend(get("/huge"))) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
            resize("huge", 0);

            assertThat(socket.getInputStream().transferTo(nullOutputStream())).isLessThan(HUGE);
        }
    }

    @Test
    void closingEndsIdleAndBusyConnections() throws IOException {
        resize("huge", HUGE);
        try (Socket idle = connectAndSend(get("/missing"));
                Socket busy = connectAndSend(get("/huge"))) {
            assertThat(idle.getInputStream().read()).isEqualTo('H');
            assertThat(busy.getInputStream().read()).isEqualTo('H');
            server.close();

            assertThat(idle.getInputStream().readAllBytes()).endsWith('\r', '\n');
            assertThat(busy.getInputStream().transferTo(nullOutputStream())).isLessThan(HUGE);
        }
        assertThatThrownBy(server::address).isInstanceOf(ClosedChannelException.class);
        assertThat(server.statistics().responses()).isEqualTo(Map.of(200, 1L, 404, 1L));
    }
}
