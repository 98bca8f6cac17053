package io.mdt.runtime.replay;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The checksummed pieces in which a log's events travel, so that a replay never acts on a damaged byte. */
final class Frames {
    private static final int MAX_BYTES = 1 << 16;

    private Frames() {}

    /** Writes {@code bytes} in as many frames as they need. */
    static void write(byte[] bytes, OutputStream out) throws IOException {
        for (int from = 0; from < bytes.length; from += MAX_BYTES) {
            int length = Math.min(MAX_BYTES, bytes.length - from);
            ByteBuffer frame = ByteBuffer.allocate(length + 3 * Integer.BYTES);
            frame.putInt(length).putInt(~length).put(bytes, from, length).putInt(checksum(bytes, from, length));
            out.write(frame.array());
        }
    }

    private static int checksum(byte[] bytes, int from, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    /** The contents of the frames. It reads a frame only when it needs it, and throws at the end of its source. */
    static final class Input extends InputStream {
        private final DataInputStream source;
        private ByteBuffer frame = ByteBuffer.allocate(0);
        private long frameStart;
        private long nextFrameStart;

        Input(InputStream source, long position) {
            this.source = new DataInputStream(source);
            this.frameStart = position;
            this.nextFrameStart = position;
        }

        /** Returns the offset in the log of the frame that it read last, or failed to read. */
        long position() {
            return frameStart;
        }

        @Override
        public int available() {
            return frame.remaining();
        }

        @Override
        public int read() throws IOException {
            fill();
            return Byte.toUnsignedInt(frame.get());
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            fill();
            int count = Math.min(length, frame.remaining());
            frame.get(target, offset, count);
            return count;
        }

        /** The length is written twice, or a live replay would wait for the bytes that a damaged one claims. */
        private void fill() throws IOException {
            if (frame.hasRemaining()) {
                return;
            }
            frameStart = nextFrameStart;
            int length = source.readInt();
            if (source.readInt() != ~length || length < 1 || length > MAX_BYTES) {
                throw new StreamCorruptedException("a frame's length is wrong");
            }
            byte[] bytes = new byte[length];
            source.readFully(bytes);
            if (source.readInt() != checksum(bytes, 0, length)) {
                throw new StreamCorruptedException("a frame's checksum is wrong");
            }
            frame = ByteBuffer.wrap(bytes);
            nextFrameStart += length + 3 * Integer.BYTES;
        }
    }
}
