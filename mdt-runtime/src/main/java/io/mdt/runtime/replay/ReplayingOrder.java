package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Member.State;
import java.io.InputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The order of a replay. The turn goes to the member that the log names next, which must do what the log says. The log
 * is read only when all that was read has been replayed, so a read that blocks on a silent stream never hides an error.
 */
final class ReplayingOrder implements Order {
    private final LogReader reader;
    private final Queue<Event> ahead = new ConcurrentLinkedQueue<>();
    private final AtomicLong replayed = new AtomicLong();

    ReplayingOrder(InputStream in) {
        this.reader = new LogReader(in);
    }

    @Override
    public @Nullable Member choose(List<Member> members) {
        Event next = ahead.peek();
        if (next == null || next.kind() == Kind.END) {
            return null;
        }
        if (next.thread() >= members.size() || members.get(next.thread()).state == State.FINISHED) {
            throw diverges(next, "which is not running");
        }
        Member member = members.get(next.thread());
        return member.state == State.ASKING ? member : null;
    }

    @Override
    public Event exchange(Event actual, Predicate<@Nullable Object> possible) {
        Event logged = ahead.element();
        if (logged.kind() != actual.kind() || logged.subject() != actual.subject()) {
            throw diverges(logged, "which came to " + actual.describe());
        }
        if (!possible.test(logged.value())) {
            throw diverges(
                    logged,
                    actual.kind() == Kind.FINISH
                            ? "which came to " + actual.describe()
                            : "where the value " + logged.describeValue() + " is impossible");
        }
        replayed.incrementAndGet();
        ahead.remove();
        return logged;
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public boolean needsServing() {
        Event next = ahead.peek();
        return next == null || next.kind() == Kind.END;
    }

    @Override
    public void start(int threads) {
        int recorded = reader.readStart();
        if (recorded != threads) {
            throw diverges("it was recorded with " + recorded + " threads, and is replayed with " + threads);
        }
    }

    @Override
    public void serve(boolean stalled) {
        if (!stalled) {
            return;
        }
        if (ahead.isEmpty()) {
            ahead.addAll(reader.readEvents());
        } else {
            checkEndedByItself(ahead.element());
            throw diverges("it ends there, and threads are still running");
        }
    }

    @Override
    public void finish(Ending ending) {
        if (ending != Ending.BY_ITSELF) {
            return;
        }
        Event next = ahead.isEmpty() ? reader.readEvents().get(0) : ahead.element();
        if (next.kind() != Kind.END) {
            throw diverges(next, "after the end of the run");
        }
        checkEndedByItself(next);
    }

    private void checkEndedByItself(Event end) {
        if (!end.equals(Event.end(Ending.BY_ITSELF))) {
            String how = end.equals(Event.end(Ending.DEADLOCK)) ? "ended in a deadlock" : "was stopped";
            throw new ScheduleException("the recorded run " + how + " after event " + replayed.get());
        }
    }

    private ScheduleException diverges(Event logged, String how) {
        return diverges("it has " + logged.describe() + " on thread " + logged.thread() + ", " + how);
    }

    private ScheduleException diverges(String how) {
        return new ScheduleException("the run diverges from the log at event " + (replayed.get() + 1) + ": " + how);
    }
}
