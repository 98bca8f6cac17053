package io.mdt.jmh.ordered;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.mdt.runtime.ordered.EarlyScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;

/** A way to apply a log to a state machine. */
interface Replica {
    /** Applies all of the log, and returns the replies. A caller that has to wait for workers parks. */
    long[] apply(List<LogEntry> log, StateMachine machine) throws InterruptedException, ExecutionException;

    /** Ends its workers, if it has any. */
    default void stop() {}

    /** Returns one that applies each entry on the calling thread. */
    static Replica sequential() {
        return (log, machine) -> {
            long[] replies = new long[log.size()];
            for (int position = 0; position < replies.length; position++) {
                replies[position] = machine.apply(log.get(position));
            }
            return replies;
        };
    }

    static Replica early(EarlyScheduler.Builder<Access> settings) {
        EarlyScheduler<Access> scheduler = settings.threadFactory(daemons()).build();
        return new Scheduled(scheduler::submit, scheduler::close);
    }

    static Replica graph(int workers, int capacity) {
        GraphScheduler scheduler = GraphScheduler.start(workers, capacity, daemons());
        return new Scheduled(scheduler::submit, scheduler::close);
    }

    /** A trial that fails is not torn down, and its workers must not keep the JVM alive. */
    private static ThreadFactory daemons() {
        return new ThreadFactoryBuilder()
                .setDaemon(true)
                .setNameFormat("replica-%d")
                .build();
    }

    /** What the schedulers have in common. */
    interface Scheduler {
        Future<Long> submit(Access access, Callable<Long> request) throws InterruptedException;
    }

    /** Submits the whole log, and then collects the replies. */
    record Scheduled(Scheduler scheduler, Runnable close) implements Replica {
        @Override
        public long[] apply(List<LogEntry> log, StateMachine machine) throws InterruptedException, ExecutionException {
            List<Future<Long>> futures = new ArrayList<>(log.size());
            for (LogEntry entry : log) {
                futures.add(scheduler.submit(entry.access(), () -> machine.apply(entry)));
            }
            // The last reply is awaited first, or each of those still to come would wake this thread.
            long[] replies = new long[log.size()];
            for (int position = replies.length - 1; position >= 0; position--) {
                replies[position] = futures.get(position).get();
            }
            return replies;
        }

        @Override
        public void stop() {
            close.run();
        }
    }
}
