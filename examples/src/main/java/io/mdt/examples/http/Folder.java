package io.mdt.examples.http;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNullElse;

import io.mdt.examples.http.Response.Status;
import java.io.IOException;
import java.net.URLConnection;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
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
    private final Descriptors descriptors;

    Folder(Path root, Descriptors descriptors) throws IOException {
        this.descriptors = descriptors;
        this.root = root.toRealPath();
        if (!Files.isDirectory(this.root)) {
            throw new NotDirectoryException(root.toString());
        }
    }

    /** Answers a GET or a HEAD. It blocks. Whoever closes the body gives its descriptor back. */
    Response answer(Request request) {
        Path file;
        try {
            // This takes no file descriptor, so it does not fail for the lack of one.
            file = find(request.path());
        } catch (IOException | InvalidPathException notServed) {
            return Response.empty(Status.NOT_FOUND);
        }
        try {
            return describe(file, request);
        } catch (NoSuchFileException | AccessDeniedException goneMeanwhile) {
            return Response.empty(Status.NOT_FOUND);
        } catch (IOException serversFault) {
            // Most likely no descriptor is left. A client or a cache would take "not found" for a lasting answer.
            return Response.empty(Status.UNAVAILABLE);
        }
    }

    private Response describe(Path file, Request request) throws IOException {
        String type = URLConnection.guessContentTypeFromName(String.valueOf(file.getFileName()));
        long length = Files.size(file);
        AsynchronousFileChannel body = request.isGet() ? open(file) : null;
        return new Response(Status.OK, requireNonNullElse(type, "application/octet-stream"), length, body);
    }

    private AsynchronousFileChannel open(Path file) throws IOException {
        if (!descriptors.tryTake()) {
            throw new IOException("no file descriptor is left for " + file);
        }
        try {
            return AsynchronousFileChannel.open(file, READ, NOFOLLOW_LINKS);
        } catch (IOException failure) {
            descriptors.giveBack();
            throw failure;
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
