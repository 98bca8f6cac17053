package io.mdt.jmh.ordered;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import org.junit.jupiter.api.Test;

class CheckedLogTest {
    private static final LogEntry WRITE = new LogEntry(new Access(0, /* writes= */ true), 0, 1);
    private static final LogEntry READ_OF_ANOTHER_KEY = new LogEntry(new Access(0, /* writes= */ false), 1, 2);

    private static CheckedLog appliedBy(Replica replica) throws Exception {
        CheckedLog log = new CheckedLog(List.of(WRITE, READ_OF_ANOTHER_KEY), Shard.linkedList(2), replica);
        log.apply();
        return log;
    }

    @Test
    void readThatPassesAWriteFailsEvenOnAnotherKey() throws Exception {
        CheckedLog log = appliedBy((entries, machine) -> {
            long read = machine.apply(READ_OF_ANOTHER_KEY);
            return new long[] {machine.apply(WRITE), read};
        });

        assertThatIllegalStateException().isThrownBy(log::checkThenReset).withMessageStartingWith("reply 1 ");
    }

    @Test
    void repeatedWriteFailsEvenIfTheRepliesAreRight() throws Exception {
        CheckedLog log = appliedBy((entries, machine) -> {
            long[] replies = Replica.sequential().apply(entries, machine);
            machine.apply(WRITE);
            return replies;
        });

        assertThatIllegalStateException().isThrownBy(log::checkThenReset).withMessageStartingWith("the final state ");
    }
}
