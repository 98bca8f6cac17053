package io.mdt.examples.http;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the server needs of a request. The path is decoded, starts with a slash, and is not to be trusted. */
record Request(String method, String path, boolean keepAlive) {
    private static final Pattern FIRST_LINE =
            Pattern.compile("(?<method>[A-Z]+) (?<target>[!-~]+) HTTP/1\\.(?<minor>[01])");
    private static final Pattern HEADER = Pattern.compile("(?<name>[!-9;-~]+):(?<value>[^\\r\\n\\x00]*)");

    /** Parses the lines before the empty one, and returns null if they are malformed. */
    static @Nullable Request parse(String head) {
        List<String> lines = List.of(head.split("\r\n", -1));
        Matcher first = FIRST_LINE.matcher(lines.get(0));
        Map<String, String> headers = parseHeaders(lines.subList(1, lines.size()));
        if (!first.matches() || headers == null) {
            return null;
        }
        boolean http11 = first.group("minor").equals("1");
        String path = pathOf(first.group("target"));
        if (path == null || (http11 && !headers.containsKey("host"))) {
            return null;
        }
        // A body is never read, so the connection must end before it is taken for the next request.
        boolean hasBody = headers.containsKey("transfer-encoding")
                || !headers.getOrDefault("content-length", "0").equals("0");
        boolean asksToClose = headers.getOrDefault("connection", "").contains("close");
        return new Request(first.group("method"), path, http11 && !hasBody && !asksToClose);
    }

    boolean isGet() {
        return method.equals("GET");
    }

    boolean isHead() {
        return method.equals("HEAD");
    }

    private static @Nullable Map<String, String> parseHeaders(List<String> lines) {
        Map<String, String> headers = new HashMap<>();
        for (String line : lines) {
            Matcher header = HEADER.matcher(line.toLowerCase(Locale.ROOT));
            if (!header.matches()) {
                return null;
            }
            headers.merge(header.group("name"), header.group("value").strip(), (one, other) -> one + "," + other);
        }
        return headers;
    }

    private static @Nullable String pathOf(String target) {
        try {
            // Without a host in front, "//a/b" would be read as the path "/b" on the host "a".
            String path = new URI(target.startsWith("/") ? "http://host" + target : target).getPath();
            return path != null && path.startsWith("/") ? path : null;
        } catch (URISyntaxException malformed) {
            return null;
        }
    }
}
