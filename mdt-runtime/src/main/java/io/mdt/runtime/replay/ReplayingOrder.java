package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Member.State;
import java.io.InputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The turn goes to the member that the log names next, which must do what the log says. The log is read only when all
 * that was read has been replayed, so a live stream that is silent never hides an error.
 */
final class ReplayingOrder implements Order {
    private final LogReader reader;
    private final Queue<Event> ahead = new ConcurrentLinkedQueue<>();

    /** The events replayed. Written by whoever has the turn. */
    private volatile long position;

    ReplayingOrder(InputStream in) {
        this.reader = new LogReader(in);
    }

    @Override
    public void start(int threads) {
        int recorded = reader.readStart();
        if (recorded != threads) {
            throw diverges("it was recorded with " + recorded + " threads, and is replayed with " + threads);
        }
    }

    @Override
    public @Nullable Member choose(List<Member> members) {
        Event next = ahead.peek();
        if (next == null || next.kind() == Kind.END) {
            return null;
        }
        if (next.thread() >= members.size() || members.get(next.thread()).state == State.FINISHED) {
            throw diverges("it has " + next.describe() + " on thread " + next.thread() + ", which is not running");
        }
        Member member = members.get(next.thread());
        return member.state == State.ASKING ? member : null;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // One member at a time has the turn.
    public Event exchange(Event actual) {
        Event logged = ahead.element();
        if (logged.kind() != actual.kind() || logged.subject() != actual.subject()) {
            throw diverges("it has " + logged.describe() + " on thread " + logged.thread() + ", which came to "
                    + actual.describe());
        }
        if (logged.kind() == Kind.FINISH && logged.isTrue() != actual.isTrue()) {
            throw diverges("thread " + logged.thread()
                    + (logged.isTrue() ? " threw only in the recording" : " threw only in the replay"));
        }
        position++;
        ahead.remove();
        return logged;
    }

    @Override
    public ScheduleException diverges(String how) {
        return new ScheduleException("the run diverges from the log at event " + (position + 1) + ": " + how);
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
    public void serve(Group group) {
        while (group.awaitNeedOfServing()) {
            Event next = ahead.peek();
            if (next == null) {
                ahead.addAll(reader.readEvents());
                group.offerTurn();
            } else {
                end(next, group);
                return;
            }
        }
    }

    private void end(Event end, Group group) {
        if (end.isTrue()) {
            throw new ScheduleException("the recorded run was deadlocked after event " + position);
        }
        if (!group.isOver()) {
            throw diverges("it ends there, and threads are still running");
        }
    }
}
