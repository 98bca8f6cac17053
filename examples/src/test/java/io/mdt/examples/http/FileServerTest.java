package io.mdt.examples.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The server as the JDK's client sees it. */
class FileServerTest extends ServerFixture {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    @Test
    void bindsToLoopbackByDefault() throws Exception {
        assertThat(server.address().getAddress().isLoopbackAddress()).isTrue();
    }

    @Test
    void getReturnsTheFileAndItsType() throws Exception {
        HttpResponse<String> response = send("GET", "/hello.txt");

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("text/plain");
        assertThat(response.body()).isEqualTo("hello");
    }

    @Test
    void headReturnsTheLengthAndSendsNoBody() throws Exception {
        HttpResponse<String> response = send("HEAD", "/hello.txt");
        server.close();

        assertThat(response.headers().firstValue("Content-Length")).hasValue("5");
        assertThat(server.statistics().bytesSent()).isZero();
    }

    @Test
    void anEmptyFileWithAnEncodedNameIsServed() throws Exception {
        Files.createFile(folder.resolve("a b+c%"));
        HttpResponse<String> response = send("GET", "/a b+c%");

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("application/octet-stream");
        assertThat(response.body()).isEmpty();
    }

    @Test
    void aDirectoryIsServedByItsIndexAndNeverListed() throws Exception {
        Files.writeString(Files.createDirectory(folder.resolve("docs")).resolve("index.html"), "index");

        assertThat(send("GET", "/docs/").body()).isEqualTo("index");
        assertThat(send("GET", "/docs").statusCode()).isEqualTo(404);
        assertThat(send("GET", "/").statusCode()).isEqualTo(404);
    }

    @Test
    void otherMethodsAreNotAllowed() throws Exception {
        HttpResponse<String> response = send("DELETE", "/hello.txt");

        assertThat(response.statusCode()).isEqualTo(405);
        assertThat(response.headers().firstValue("Allow")).hasValue("GET, HEAD");
    }

    @Test
    void clientsAtOnceEachGetTheWholeFileAndAllAreCounted() throws Exception {
        byte[] content = new byte[300_001];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve("large"), content);
        List<CompletableFuture<HttpResponse<byte[]>>> responses = new ArrayList<>();
        for (int client = 0; client < 16; client++) {
            responses.add(CLIENT.sendAsync(request("GET", "/large"), BodyHandlers.ofByteArray()));
        }
        send("GET", "/missing");

        for (CompletableFuture<HttpResponse<byte[]>> response : responses) {
            assertThat(Arrays.mismatch(response.get().body(), content)).isEqualTo(-1);
        }
        assertThat(server.statistics().responses()).isEqualTo(Map.of(200, 16L, 404, 1L));
        assertThat(server.statistics().bytesSent()).isEqualTo(16L * content.length);
    }

    private HttpResponse<String> send(String method, String path) throws Exception {
        return CLIENT.send(request(method, path), BodyHandlers.ofString());
    }

    private HttpRequest request(String method, String path) throws IOException, URISyntaxException {
        InetSocketAddress address = server.address();
        URI uri = new URI("http", null, address.getAddress().getHostAddress(), address.getPort(), path, null, null);
        return HttpRequest.newBuilder(uri)
                .method(method, BodyPublishers.noBody())
                .build();
    }
}
