package io.mdt.runtime.replay;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Makes logs that no recording would, with the right checksums. */
final class Logs {
    static final int HEADER_BYTES = 9;

    private Logs() {}

    static byte[] of(int threads, Event... events) {
        ByteArrayOutputStream contents = new ByteArrayOutputStream();
        try {
            LogFormat.writeCount(threads, contents);
            for (Event event : events) {
                LogFormat.write(event, contents);
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return framed(contents.toByteArray());
    }

    /** Returns a log in which each part starts a frame. */
    static byte[] framed(byte[]... parts) {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        try (Frames.Output frames = new Frames.Output(log)) {
            LogFormat.writeHeader(log);
            for (byte[] part : parts) {
                frames.write(part);
                frames.flush();
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return log.toByteArray();
    }
}
