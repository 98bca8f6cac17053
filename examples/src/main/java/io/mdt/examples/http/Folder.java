package io.mdt.examples.http;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNullElse;

import io.mdt.examples.http.Response.Status;
import java.io.IOException;
import java.net.URLConnection;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * The files that may be served. All others are "not found", so a client cannot tell whether they exist. It trusts those
 * who can write to the folder: they could swap a directory for a link between the check and the opening.
 */
final class Folder {
    /** A step up, an empty step, which could start an absolute path, a backslash, or NUL. */
    private static final Pattern FORBIDDEN = Pattern.compile("/\\.\\.(/|$)|//|\\\\|\\x00");

    private final Path root;

    Folder(Path root) throws IOException {
        this.root = root.toRealPath();
        if (!Files.isDirectory(this.root)) {
            throw new NotDirectoryException(root.toString());
        }
    }

    /** Answers a GET or a HEAD. It blocks. */
    Response answer(Request request) {
        try {
            Path file = find(request.path());
            String type = URLConnection.guessContentTypeFromName(String.valueOf(file.getFileName()));
            long length = Files.size(file);
            AsynchronousFileChannel body =
                    request.isGet() ? AsynchronousFileChannel.open(file, READ, NOFOLLOW_LINKS) : null;
            return new Response(Status.OK, requireNonNullElse(type, "application/octet-stream"), length, body);
        } catch (IOException | InvalidPathException unavailable) {
            return Response.empty(Status.NOT_FOUND);
        }
    }

    private Path find(String path) throws IOException {
        if (FORBIDDEN.matcher(path).find()) {
            throw new NoSuchFileException(path);
        }
        String name = path.endsWith("/") ? path + "index.html" : path;
        // The real path has no symbolic links, so it shows where they lead.
        Path file = root.resolve(name.substring(1)).toRealPath();
        if (!file.startsWith(root) || !Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new NoSuchFileException(path);
        }
        return file;
    }
}
