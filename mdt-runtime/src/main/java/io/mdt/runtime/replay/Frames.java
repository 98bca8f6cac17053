package io.mdt.runtime.replay;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * The checksummed pieces in which a log's events travel, so that a replay never acts on a damaged byte. A checksum
 * covers the earlier frames too, so that a frame that is lost, repeated or moved shows as well.
 */
final class Frames {
    private static final int MAX_BYTES = 1 << 16;
    private static final int HEAD_BYTES = 2 * Integer.BYTES;
    private static final int OVERHEAD_BYTES = HEAD_BYTES + Integer.BYTES;

    private Frames() {}

    /** Packs what is written into frames. A frame ends when it is full, or at a flush. */
    static final class Output extends OutputStream {
        private final OutputStream target;
        private final CRC32 checksum = new CRC32();
        private final ByteBuffer frame = ByteBuffer.allocate(MAX_BYTES + OVERHEAD_BYTES);
        private int length;

        Output(OutputStream target) {
            this.target = target;
        }

        @Override
        public void write(int value) throws IOException {
            makeRoom();
            frame.put(HEAD_BYTES + length, (byte) value);
            length++;
        }

        @Override
        public void write(byte[] source, int offset, int count) throws IOException {
            int done = 0;
            while (done < count) {
                makeRoom();
                int part = Math.min(count - done, MAX_BYTES - length);
                frame.put(HEAD_BYTES + length, source, offset + done, part);
                length += part;
                done += part;
            }
        }

        @Override
        public void flush() throws IOException {
            if (length == 0) {
                return;
            }
            checksum.update(frame.array(), HEAD_BYTES, length);
            frame.putInt(0, length).putInt(Integer.BYTES, ~length);
            frame.putInt(HEAD_BYTES + length, (int) checksum.getValue());
            target.write(frame.array(), 0, length + OVERHEAD_BYTES);
            target.flush();
            length = 0;
        }

        private void makeRoom() throws IOException {
            if (length == MAX_BYTES) {
                flush();
            }
        }
    }

    /** The contents of the frames. It reads a frame only when it needs it, and throws at the end of its source. */
    static final class Input extends InputStream {
        private final DataInputStream source;
        private final CRC32 checksum = new CRC32();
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

        /**
         * Reads and checks the next frame, if the current one is used up. A frame holds its length twice, the second
         * time inverted. Otherwise a replay of a log that is still being written would wait for the bytes that a
         * damaged length claims.
         */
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
            checksum.update(bytes);
            if (source.readInt() != (int) checksum.getValue()) {
                throw new StreamCorruptedException("a frame's checksum is wrong");
            }
            frame = ByteBuffer.wrap(bytes);
            nextFrameStart += length + OVERHEAD_BYTES;
        }
    }
}
