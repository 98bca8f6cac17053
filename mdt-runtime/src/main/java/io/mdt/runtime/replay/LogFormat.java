package io.mdt.runtime.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes events, in the format that {@code docs/internals/formats.md} specifies and this must keep. */
@SuppressWarnings("EnumOrdinal") // The format fixes the ordinals.
final class LogFormat {
    static final byte[] MAGIC = "MDTSCHED".getBytes(US_ASCII);
    static final int VERSION = 1;

    static final int MAX_VALUE_BYTES = 1 << 24;

    private static final Event.Kind[] KINDS = Event.Kind.values();
    private static final Type[] TYPES = Type.values();
    private static final int TYPE_SHIFT = 4;
    private static final int KIND_MASK = (1 << TYPE_SHIFT) - 1;
    private static final int DIGIT_BITS = 7;
    private static final int MORE_DIGITS = 1 << DIGIT_BITS;

    /** The log stores the ordinals, so the order is fixed. */
    private enum Type {
        NULL,
        FALSE,
        TRUE,
        INT,
        LONG,
        DOUBLE,
        STRING,
        BYTES,
        THROWN
    }

    private LogFormat() {}

    /** Throws an {@link IllegalArgumentException} unless a log can hold the value. */
    static void checkLoggable(@Nullable Object value) {
        Type type = typeOf(value);
        if (lengthOf(value) > MAX_VALUE_BYTES) {
            throw new IllegalArgumentException("the result, of type " + type + ", takes " + lengthOf(value)
                    + " bytes, and a log holds at most " + MAX_VALUE_BYTES);
        }
    }

    /** Returns the bytes that a text or an array takes, and zero for a value of fixed size. */
    static long lengthOf(@Nullable Object value) {
        if (value instanceof Event.Thrown thrown) {
            return lengthOf(thrown.description());
        } else if (value instanceof String text) {
            return (long) Character.BYTES * text.length();
        }
        return value instanceof byte[] bytes ? bytes.length : 0;
    }

    static void writeHeader(OutputStream out) throws IOException {
        out.write(MAGIC.clone());
        out.write(VERSION);
    }

    static void write(Event event, OutputStream out) throws IOException {
        Object value = event.value();
        out.write(typeOf(value).ordinal() << TYPE_SHIFT | event.kind().ordinal());
        writeCount(event.thread(), out);
        writeCount(event.subject(), out);
        if (value instanceof Integer number) {
            writeBigEndian(number, Integer.BYTES, out);
        } else if (value instanceof Long number) {
            writeBigEndian(number, Long.BYTES, out);
        } else if (value instanceof Double number) {
            writeBigEndian(Double.doubleToRawLongBits(number), Long.BYTES, out);
        } else if (value instanceof String text) {
            writeText(text, out);
        } else if (value instanceof Event.Thrown thrown) {
            writeText(thrown.description(), out);
        } else if (value instanceof byte[] bytes) {
            writeCount(bytes.length, out);
            out.write(bytes);
        }
    }

    static Event read(DataInputStream in) throws IOException {
        int tag = in.readUnsignedByte();
        if ((tag & KIND_MASK) >= KINDS.length || tag >> TYPE_SHIFT >= TYPES.length) {
            throw new StreamCorruptedException("an event has the unknown tag " + tag);
        }
        int thread = readCount(in);
        int subject = readCount(in);
        return new Event(KINDS[tag & KIND_MASK], thread, subject, readValue(TYPES[tag >> TYPE_SHIFT], in));
    }

    /** Writes a count at seven bits a byte, the lowest first. The top bit of a byte says that another follows. */
    static void writeCount(int count, OutputStream out) throws IOException {
        int rest = count;
        for (; rest >= MORE_DIGITS; rest >>>= DIGIT_BITS) {
            out.write(rest | MORE_DIGITS);
        }
        out.write(rest);
    }

    static int readCount(DataInputStream in) throws IOException {
        long count = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += DIGIT_BITS) {
            int digit = in.readUnsignedByte();
            count |= (long) (digit & (MORE_DIGITS - 1)) << shift;
            if (digit < MORE_DIGITS && count <= Integer.MAX_VALUE) {
                return (int) count;
            }
        }
        throw new StreamCorruptedException("a count is too large");
    }

    private static Type typeOf(@Nullable Object value) {
        if (value == null) {
            return Type.NULL;
        } else if (value instanceof Boolean truth) {
            return truth ? Type.TRUE : Type.FALSE;
        } else if (value instanceof Integer) {
            return Type.INT;
        } else if (value instanceof Long) {
            return Type.LONG;
        } else if (value instanceof Double) {
            return Type.DOUBLE;
        } else if (value instanceof String) {
            return Type.STRING;
        } else if (value instanceof byte[]) {
            return Type.BYTES;
        } else if (value instanceof Event.Thrown) {
            return Type.THROWN;
        }
        throw new IllegalArgumentException("the result must be null, Boolean, Integer, Long, Double, String or byte[]: "
                + value.getClass().getName());
    }

    private static @Nullable Object readValue(Type type, DataInputStream in) throws IOException {
        return switch (type) {
            case NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case INT -> in.readInt();
            case LONG -> in.readLong();
            case DOUBLE -> in.readDouble();
            case STRING -> readText(in);
            case BYTES -> readBytes(in);
            case THROWN -> new Event.Thrown(readText(in));
        };
    }

    /** Writes a text as UTF-16 code units, since a charset would replace a lone surrogate. */
    private static void writeText(String text, OutputStream out) throws IOException {
        writeCount(Character.BYTES * text.length(), out);
        for (int index = 0; index < text.length(); index++) {
            writeBigEndian(text.charAt(index), Character.BYTES, out);
        }
    }

    /**
     * Writes the lowest {@code bytes} bytes of a number. A {@code DataOutputStream} would do, but it calls the user's
     * stream inside {@code synchronized}.
     */
    private static void writeBigEndian(long number, int bytes, OutputStream out) throws IOException {
        for (int index = bytes - 1; index >= 0; index--) {
            out.write((int) (number >>> (index * Byte.SIZE)));
        }
    }

    private static String readText(DataInputStream in) throws IOException {
        byte[] bytes = readBytes(in);
        if (bytes.length % Character.BYTES != 0) {
            throw new StreamCorruptedException("a text has an odd number of bytes");
        }
        return ByteBuffer.wrap(bytes).asCharBuffer().toString();
    }

    /** Reads a length and that many bytes. The array grows only as bytes arrive, so a false length allocates little. */
    private static byte[] readBytes(DataInputStream in) throws IOException {
        int length = readCount(in);
        if (length > MAX_VALUE_BYTES) {
            throw new StreamCorruptedException("a value claims " + length + " bytes");
        }
        return in.readNBytes(length);
    }
}
