package io.mdt.runtime.replay;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Who waits for one lock or condition, and its number in the log. Guarded by the turn. */
final class Waiters {
    final Queue<Member> queue = new ArrayDeque<>();

    private @Nullable Group run;
    private int number;

    /**
     * Returns the number of this lock or condition in the group's log. At the first use in a run, it takes the next
     * number and forgets the waiters of any earlier run. Numbers go by first use, which repeats even if threads create
     * their locks at the same time.
     */
    int numberIn(Group group) {
        if (run != group) {
            run = group;
            number = group.nextSubject();
            queue.clear();
        }
        return number;
    }
}
