package io.mdt.runtime.replay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.runtime.replay.Member.State;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The order of a recording. The turn goes to whoever asked first, and each event is logged. */
final class RecordingOrder implements Order {
    /** How long an event may wait to be written, and so how far a replay that runs alongside lags. */
    private static final long FLUSH_NANOS = MILLISECONDS.toNanos(1);

    /** If the stream is so slow that the unwritten events take this much heap, the turns pause. */
    private static final long MAX_UNWRITTEN_BYTES = 1 << 21;

    /** About what an event takes in the queue, apart from its value. */
    private static final long EVENT_BYTES = 64;

    private final Queue<Event> unwritten = new ConcurrentLinkedQueue<>();
    /**
     * The estimated heap size of the unwritten events. It is raised in a turn, after the event is queued, so it always
     * covers whole events from the head of the queue on.
     */
    private final AtomicLong unwrittenBytes = new AtomicLong();

    // Only the serving thread touches these.
    private final OutputStream out;
    private final Frames.Output frames;
    private long flushedEvents;

    RecordingOrder(OutputStream out) {
        this.out = out;
        this.frames = new Frames.Output(out);
    }

    @Override
    public @Nullable Member choose(List<Member> members) {
        Member first = null;
        for (Member member : members) {
            if (member.state == State.ASKING && (first == null || member.ticket < first.ticket)) {
                first = member;
            }
        }
        return needsServing() ? null : first;
    }

    /** Queues the event to be written. An array is copied, since its thread may change it before it is written. */
    @Override
    public Event exchange(Event event, Predicate<@Nullable Object> possible) {
        unwritten.add(
                event.value() instanceof byte[] bytes
                        ? new Event(event.kind(), event.thread(), event.subject(), bytes.clone())
                        : event);
        unwrittenBytes.addAndGet(heapBytes(event));
        return event;
    }

    @Override
    public boolean needsServing() {
        return unwrittenBytes.get() >= MAX_UNWRITTEN_BYTES;
    }

    @Override
    public boolean hasUnwritten() {
        return unwrittenBytes.get() > 0;
    }

    @Override
    public long servingNanos() {
        return FLUSH_NANOS;
    }

    @Override
    public void start(int threads) {
        try {
            LogFormat.writeHeader(out);
            LogFormat.writeCount(threads, frames);
            frames.flush();
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    @Override
    public void serve(boolean stalled) {
        writeUnwritten(null);
    }

    /**
     * Writes the remaining events and the end of the log. Even a run that was stopped gets its end, or a replay that
     * reads the log as it is written would wait for it.
     */
    @Override
    public void finish(Ending ending) {
        writeUnwritten(Event.end(ending));
    }

    private void writeUnwritten(@Nullable Event last) {
        long dueBytes = unwrittenBytes.get();
        long events = 0;
        try {
            for (long bytes = 0; bytes < dueBytes; events++) {
                Event event = unwritten.remove();
                LogFormat.write(event, frames);
                bytes += heapBytes(event);
            }
            if (last != null) {
                LogFormat.write(last, frames);
            }
            frames.flush();
        } catch (IOException failure) {
            throw explain(failure);
        }
        flushedEvents += events;
        unwrittenBytes.addAndGet(-dueBytes);
    }

    private static long heapBytes(Event event) {
        return EVENT_BYTES + LogFormat.lengthOf(event.value());
    }

    private ScheduleException explain(IOException failure) {
        return new ScheduleException(
                "the log could not be written after event " + flushedEvents + ": " + failure, failure);
    }
}
