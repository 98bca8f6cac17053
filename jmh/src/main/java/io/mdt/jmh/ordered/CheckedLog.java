package io.mdt.jmh.ordered;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;

/** A log that a replica applies again and again from the same state, with what sequential execution makes of it. */
final class CheckedLog {
    private final List<LogEntry> log;
    private final StateMachine machine;
    private final Replica replica;
    private final long[] expectedReplies;
    private final long expectedState;

    private long[] replies = new long[0];

    CheckedLog(List<LogEntry> log, StateMachine machine, Replica replica) {
        this.log = log;
        this.machine = machine;
        this.replica = replica;
        this.expectedReplies = log.stream().mapToLong(machine::apply).toArray();
        this.expectedState = machine.hashThenReset();
    }

    void apply() throws InterruptedException, ExecutionException {
        replies = replica.apply(log, machine);
    }

    /** Fails the run unless the replies and the state are those of sequential execution. */
    void checkThenReset() {
        int mismatch = Arrays.mismatch(expectedReplies, replies);
        if (mismatch >= 0) {
            throw new IllegalStateException("reply " + mismatch + " is not that of sequential execution");
        }
        if (machine.hashThenReset() != expectedState) {
            throw new IllegalStateException("the final state is not that of sequential execution");
        }
    }

    void stop() {
        replica.stop();
    }
}
