package io.mdt.runtime.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The bytes of an event, in both directions. The documentation has the format, which this must keep. */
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
        long bytes = switch (typeOf(value)) {
            case STRING -> (long) Character.BYTES * String.valueOf(value).length();
            case BYTES -> ((byte[]) requireNonNull(value)).length;
            default -> 0;
        };
        if (bytes > MAX_VALUE_BYTES) {
            throw new IllegalArgumentException(
                    "the result takes " + bytes + " bytes, and a log holds at most " + MAX_VALUE_BYTES);
        }
    }

    @SuppressWarnings("EnumOrdinal") // Both enums say that their order is fixed.
    static void write(Event event, DataOutputStream out) throws IOException {
        Object value = event.value();
        out.writeByte(typeOf(value).ordinal() << TYPE_SHIFT | event.kind().ordinal());
        writeCount(event.thread(), out);
        writeCount(event.subject(), out);
        if (value instanceof Integer number) {
            out.writeInt(number);
        } else if (value instanceof Long number) {
            out.writeLong(number);
        } else if (value instanceof Double number) {
            out.writeLong(Double.doubleToRawLongBits(number));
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

    /** Writes seven bits a byte, the lowest first. */
    static void writeCount(int count, DataOutputStream out) throws IOException {
        int rest = count;
        for (; rest >= MORE_DIGITS; rest >>>= DIGIT_BITS) {
            out.writeByte(rest | MORE_DIGITS);
        }
        out.writeByte(rest);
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

    /** As UTF-16 code units, since a charset would replace a lone surrogate. */
    private static void writeText(String text, DataOutputStream out) throws IOException {
        writeCount(Character.BYTES * text.length(), out);
        out.writeChars(text);
    }

    private static String readText(DataInputStream in) throws IOException {
        return ByteBuffer.wrap(readBytes(in)).asCharBuffer().toString();
    }

    /** The array grows only as bytes arrive, so a false length allocates little. */
    private static byte[] readBytes(DataInputStream in) throws IOException {
        int length = readCount(in);
        if (length > MAX_VALUE_BYTES) {
            throw new StreamCorruptedException("a value claims " + length + " bytes");
        }
        return in.readNBytes(length);
    }
}
