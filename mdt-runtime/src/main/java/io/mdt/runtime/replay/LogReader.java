package io.mdt.runtime.replay;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StreamCorruptedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads one run's log, and no byte beyond it. Whatever is wrong with it becomes a {@link ScheduleException}. */
final class LogReader {
    private static final int HEADER_BYTES = LogFormat.MAGIC.length + 1;

    private final InputStream source;
    private final Frames.Input frames;
    private final DataInputStream contents;
    private long events;

    LogReader(InputStream source) {
        this.source = source;
        this.frames = new Frames.Input(source, HEADER_BYTES);
        this.contents = new DataInputStream(frames);
    }

    /** Reads the start of the log, and returns the number of threads that it was recorded with. */
    int readStart() {
        try {
            checkHeader(source.readNBytes(HEADER_BYTES));
            return LogFormat.readCount(contents);
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    /**
     * Reads the next event, and all further ones that begin in the frame where it ends. Stopping there keeps few events
     * in memory at once.
     */
    List<Event> readEvents() {
        List<Event> read = new ArrayList<>();
        try {
            read.add(readEvent());
            long frame = frames.position();
            while (frames.available() > 0 && frames.position() == frame) {
                read.add(readEvent());
            }
            return read;
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    private Event readEvent() throws IOException {
        Event event = LogFormat.read(contents);
        if (event.kind() == Event.Kind.END) {
            if (Arrays.stream(Ending.values()).map(Event::end).noneMatch(event::equals)) {
                throw new StreamCorruptedException("its end is of no known kind");
            }
            if (frames.available() > 0) {
                throw new StreamCorruptedException("it goes on after its end");
            }
        }
        events++;
        return event;
    }

    private static void checkHeader(byte[] header) {
        int compared = Math.min(header.length, LogFormat.MAGIC.length);
        if (!Arrays.equals(header, 0, compared, LogFormat.MAGIC, 0, compared)) {
            throw new ScheduleException("not a schedule log: it does not start with MDTSCHED at byte 0");
        }
        if (header.length < HEADER_BYTES) {
            throw new ScheduleException("the log is cut short at byte " + header.length + ", in its header");
        }
        int version = Byte.toUnsignedInt(header[LogFormat.MAGIC.length]);
        if (version != LogFormat.VERSION) {
            throw new ScheduleException("the log has version " + version + " at byte " + LogFormat.MAGIC.length
                    + ", and this release reads version " + LogFormat.VERSION);
        }
    }

    private ScheduleException explain(IOException failure) {
        String position = " in the frame at byte " + frames.position() + ", after event " + events;
        if (failure instanceof EOFException) {
            return new ScheduleException("the log is cut short" + position, failure);
        }
        if (failure instanceof StreamCorruptedException) {
            return new ScheduleException("the log is damaged" + position + ": " + failure.getMessage(), failure);
        }
        return new ScheduleException("the log could not be read" + position + ": " + failure, failure);
    }
}
