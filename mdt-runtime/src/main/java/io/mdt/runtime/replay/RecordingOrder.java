package io.mdt.runtime.replay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.runtime.replay.Member.State;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The turn goes to whoever asked first, and each event is logged. */
final class RecordingOrder implements Order {
    /** How long an event may wait to be written, and so how far a live replay lags. */
    private static final long FLUSH_NANOS = MILLISECONDS.toNanos(1);

    /** If the stream is so slow that this many are unwritten, the turns pause. */
    private static final int MAX_UNWRITTEN = 1 << 15;

    private final OutputStream out;
    private final Queue<Event> unwritten = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unwrittenCount = new AtomicInteger();

    // Only the serving thread touches these.
    private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    private final DataOutputStream encoder = new DataOutputStream(buffer);
    private long written;

    RecordingOrder(OutputStream out) {
        this.out = out;
    }

    @Override
    public void start(int threads) {
        try {
            out.write(LogFormat.MAGIC.clone());
            out.write(LogFormat.VERSION);
            LogFormat.writeCount(threads, encoder);
            flush();
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    @Override
    public @Nullable Member choose(List<Member> members) {
        Member first = null;
        for (Member member : members) {
            if (member.state == State.ASKING && (first == null || member.ticket < first.ticket)) {
                first = member;
            }
        }
        return unwrittenCount.get() < MAX_UNWRITTEN ? first : null;
    }

    /** An array is copied, since its thread may change it before it is written. */
    @Override
    public Event exchange(Event event) {
        unwritten.add(
                event.value() instanceof byte[] bytes
                        ? new Event(event.kind(), event.thread(), event.subject(), bytes.clone())
                        : event);
        unwrittenCount.incrementAndGet();
        return event;
    }

    @Override
    public void serve(Group group) {
        try {
            boolean over;
            do {
                over = group.awaitOver(FLUSH_NANOS);
                encodeUnwritten();
                if (over && group.endedByItself()) {
                    LogFormat.write(Event.end(group.isDeadlocked()), encoder);
                }
                flush();
                group.offerTurn();
            } while (!over);
        } catch (IOException failure) {
            throw explain(failure);
        }
    }

    private void encodeUnwritten() throws IOException {
        int count = unwrittenCount.get();
        for (int encoded = 0; encoded < count; encoded++) {
            LogFormat.write(unwritten.remove(), encoder);
            written++;
        }
        unwrittenCount.addAndGet(-count);
    }

    private void flush() throws IOException {
        if (buffer.size() > 0) {
            Frames.write(buffer.toByteArray(), out);
            buffer.reset();
            out.flush();
        }
    }

    private ScheduleException explain(IOException failure) {
        return new ScheduleException(
                "the log could not be written up to event " + written + ": " + failure.getMessage(), failure);
    }
}
