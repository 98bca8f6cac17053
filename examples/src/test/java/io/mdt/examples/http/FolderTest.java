package io.mdt.examples.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing outside the folder is served. The secret lies beside it, in a directory whose name starts like its own. */
class FolderTest extends ServerFixture {
    private Path secret;

    @BeforeEach
    void writeSecret() throws IOException {
        secret = Files.createDirectory(parent.resolve("www2")).resolve("index.html");
        Files.writeString(secret, "secret");
    }

    @ParameterizedTest
    @CsvSource({
        "/../www2/index.html, 404",
        "/../www/hello.txt, 404",
        "/%2e%2e/www2/index.html, 404",
        "/%2E%2E%2Fwww2%2Findex.html, 404",
        "/%252e%252e/www2/index.html, 404",
        "/%c0%ae%c0%ae/www2/index.html, 404",
        "/..%5cwww2%5cindex.html, 404",
        "/hello.txt%00.html, 404",
        "/..\\www2\\index.html, 400",
        "../www2/index.html, 400"
    })
    void noSpellingOfAPathLeadsOut(String target, int status) throws IOException {
        assertRefused(target, status);
    }

    @Test
    void anAbsolutePathDoesNotLeadOut() throws IOException {
        String absolute = secret.toUri().getRawPath();

        assertRefused(absolute, 404);
        assertRefused("/" + absolute, 404);
        assertRefused("/%2f" + absolute.substring(1), 404);
    }

    @Test
    void aSymbolicLinkDoesNotLeadOut() throws IOException {
        Files.createSymbolicLink(folder.resolve("index.html"), secret);
        Files.createSymbolicLink(folder.resolve("directory"), secret.getParent());

        assertRefused("/", 404);
        assertRefused("/index.html", 404);
        assertRefused("/directory/", 404);
        assertRefused("/directory/index.html", 404);
    }

    @Test
    void aSymbolicLinkWithinTheFolderIsFollowed() throws IOException {
        Files.createSymbolicLink(folder.resolve("link"), Path.of("hello.txt"));

        assertThat(exchange(get("/link"))).endsWith("\r\n\r\nhello");
    }

    @Test
    void aFileCannotBeTheFolder() {
        assertThatThrownBy(() -> FileServer.start(secret)).isInstanceOf(NotDirectoryException.class);
    }

    private void assertRefused(String target, int status) throws IOException {
        assertThat(exchange(get(target))).startsWith("HTTP/1.1 " + status).doesNotContain("secret");
    }
}
