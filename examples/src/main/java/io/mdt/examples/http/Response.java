package io.mdt.examples.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An answer. Whoever sends it closes its body. */
record Response(
        Status status,
        String contentType,
        long length,
        @Nullable AsynchronousFileChannel body) {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    enum Status {
        OK(200, "OK"),
        BAD_REQUEST(400, "Bad Request"),
        NOT_FOUND(404, "Not Found"),
        METHOD_NOT_ALLOWED(405, "Method Not Allowed"),
        REQUEST_TOO_LARGE(431, "Request Header Fields Too Large"),
        UNAVAILABLE(503, "Service Unavailable");

        final int code;
        final String reason;

        Status(int code, String reason) {
            this.code = code;
            this.reason = reason;
        }
    }

    static Response empty(Status status) {
        return new Response(status, "text/plain", 0, null);
    }

    ByteBuffer head(boolean keepAlive) {
        StringJoiner lines = new StringJoiner("\r\n", "", "\r\n\r\n")
                .add("HTTP/1.1 " + status.code + " " + status.reason)
                .add("Date: " + DATE.format(Instant.now()))
                .add("Allow: GET, HEAD")
                .add("Content-Type: " + contentType)
                .add("Content-Length: " + length)
                .add("Connection: " + (keepAlive ? "keep-alive" : "close"));
        return US_ASCII.encode(lines.toString());
    }
}
