package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ClientRateLimitTest {
    private HttpServer server;

    private record Reply(int status, long retryAfter) {}

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        ClientRateLimit limit = new ClientRateLimit(
                2, Duration.ofHours(2), exchange -> exchange.getRequestHeaders().getFirst("Client"));
        server.createContext("/", exchange -> {
                    exchange.sendResponseHeaders(204, -1);
                    exchange.close();
                })
                .getFilters()
                .add(limit);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aClientOverItsLimitIsToldWhenToReturnAndOthersAreServed() throws Exception {
        assertThat(request("ada").status()).isEqualTo(204);
        assertThat(request("ada").status()).isEqualTo(204);

        Reply refusal = request("ada");

        assertThat(refusal.status()).isEqualTo(429);
        assertThat(refusal.retryAfter()).isBetween(3_000L, 3_600L);
        assertThat(request("grace").status()).isEqualTo(204);
    }

    private Reply request(String client) throws Exception {
        InetSocketAddress address = server.getAddress();
        URI uri = new URI("http", null, address.getAddress().getHostAddress(), address.getPort(), "/", null, null);
        HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        try {
            connection.setRequestProperty("Client", client);
            return new Reply(connection.getResponseCode(), connection.getHeaderFieldLong("Retry-After", 0));
        } finally {
            connection.disconnect();
        }
    }
}
