package io.mdt.runtime.replay;

import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.Crew;
import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.replay.Event.Kind;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts a group's threads, serves its log, and brings it to an end. */
final class Run {
    private final Group group;
    private final Consumer<Member> body;
    private final Crew crew;

    /** What a body threw before it could take its last turn. A replay that diverges for that reason shows it. */
    private volatile @Nullable Throwable unordered;

    Run(Order order, int threads, Consumer<Member> body) {
        this.group = new Group(order, threads);
        this.body = body;
        this.crew = new Crew(threads, Crew.named("mdt-schedule"), number -> runMember(group.members.get(number)));
    }

    void toEnd() {
        group.order.start(group.members.size());
        crew.start(() -> group.abort(new ScheduleException("a thread could not be started")));
        Throwable logFailure = serve();
        if (group.failure() != null) {
            crew.interrupt();
        }
        crew.joinUninterruptibly(crew::interrupt);
        Throwable failure = group.failure();
        for (Throwable other : new Throwable[] {logFailure, unordered}) {
            if (failure != null && other != null && other != failure) {
                failure.addSuppressed(other);
            }
        }
        Failures.<RuntimeException>rethrow(failure);
    }

    private @Nullable Throwable serve() {
        try {
            group.order.serve(group);
            while (!group.isOver()) {
                group.awaitOver(Sleeper.FOREVER);
            }
            return null;
        } catch (Throwable failure) {
            group.abort(failure);
            return failure;
        }
    }

    private void runMember(Member member) {
        Throwable thrown = null;
        try {
            body.accept(member);
        } catch (Throwable failure) {
            thrown = failure;
        }
        boolean beforeAnyFailure = group.failure() == null;
        try {
            if (member.inTurn) {
                // Only an error inside the library leaves a turn open, and nothing can be trusted after it.
                group.abort(thrown == null ? new ScheduleException("a turn was left open") : thrown);
                return;
            }
            group.awaitTurn(member);
            group.log(member, Kind.FINISH, 0, thrown != null);
            group.endLastTurn(member, thrown);
        } catch (Group.Aborted aborted) {
            if (thrown != null && beforeAnyFailure) {
                unordered = thrown;
            }
        }
    }
}
