package io.mdt.types.lincheck;

import static io.mdt.types.lincheck.CountingCheck.Step.CLOSE;
import static io.mdt.types.lincheck.CountingCheck.Step.EXACT_READ;
import static io.mdt.types.lincheck.CountingCheck.Step.HAS_PENDING;
import static io.mdt.types.lincheck.CountingCheck.Step.MERGE;
import static io.mdt.types.lincheck.CountingCheck.Step.MERGE_ALL;
import static io.mdt.types.lincheck.CountingCheck.Step.PULL;
import static io.mdt.types.lincheck.CountingCheck.Step.STRONG_READ;
import static io.mdt.types.lincheck.CountingCheck.Step.UPDATE;
import static io.mdt.types.lincheck.CountingCheck.Step.WEAK_READ;

import io.mdt.types.lincheck.ModelChecker.Callee;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Races the life cycle of any {@link DataType}. As {@code mergeAll()} is atomic only per view, no sequential
 * specification fits it. Instead each read must count at least what is certain to be visible when it starts, and at
 * most what has been started when it ends. After the race the two bounds meet.
 */
final class CountingCheck implements ModelChecker.Check<CountingCheck.Step> {
    private static final String OK = "ok";

    private static final List<Script<Step>> SCRIPTS = List.of(
            race(List.of(UPDATE, HAS_PENDING, STRONG_READ), List.of(MERGE_ALL)),
            race(List.of(UPDATE, WEAK_READ), List.of(MERGE_ALL)),
            race(List.of(PULL, UPDATE), List.of(MERGE_ALL)),
            race(List.of(UPDATE, MERGE), List.of(MERGE_ALL)),
            race(List.of(UPDATE, CLOSE), List.of(EXACT_READ)),
            race(List.of(MERGE), List.of(UPDATE, MERGE)),
            race(List.of(CLOSE), List.of(UPDATE, CLOSE)),
            race(List.of(UPDATE, EXACT_READ), List.of(UPDATE, EXACT_READ)));

    private final DataType type;
    private final ToLongFunction<Subject> exactRead;

    enum Step {
        UPDATE,
        PULL,
        MERGE,
        /** Closes the view, and opens another. */
        CLOSE,
        MERGE_ALL,
        HAS_PENDING,
        WEAK_READ,
        STRONG_READ,
        EXACT_READ
    }

    CountingCheck(DataType type, ToLongFunction<Subject> exactRead) {
        this.type = type;
        this.exactRead = exactRead;
    }

    /** Both views start with a pending update. */
    private static Script<Step> race(List<Step> first, List<Step> second) {
        return new Script<>(List.of(UPDATE, UPDATE), first, second, List.of(EXACT_READ, HAS_PENDING, HAS_PENDING));
    }

    void check() {
        ModelChecker.run(this, SCRIPTS);
    }

    @Override
    public Callee<Step> newActual() {
        return new Players(type.create(), new Ledger());
    }

    @Override
    public Callee<Step> newExpected() {
        return (player, step) -> OK;
    }

    private final class Players implements Callee<Step> {
        private final Player[] players;

        Players(Subject subject, Ledger ledger) {
            this.players = new Player[] {new Player(0, subject, ledger), new Player(1, subject, ledger)};
        }

        @Override
        public Object call(int player, Step step) {
            return players[player].perform(step);
        }
    }

    /** Each step returns {@link #OK}, or what was wrong. */
    private final class Player {
        private final boolean hasLocalReads = type.has(DataType.Feature.LOCAL_READS);
        private final int id;
        private final Subject subject;
        private final Ledger ledger;

        private Subject.View own;
        // The bounds on a weak read, which only this player's own steps move.
        private long leastWeak;
        private long mostWeak;

        Player(int id, Subject subject, Ledger ledger) {
            this.id = id;
            this.subject = subject;
            this.ledger = ledger;
            this.own = subject.newView();
        }

        String perform(Step step) {
            return switch (step) {
                case UPDATE -> update();
                case PULL -> takeSnapshot(own.view()::pull);
                case MERGE -> takeSnapshot(this::merge);
                case CLOSE -> takeSnapshot(this::replaceView);
                case MERGE_ALL -> mergeAll();
                case HAS_PENDING -> hasPending();
                case WEAK_READ -> weakRead();
                case STRONG_READ -> strongRead();
                case EXACT_READ -> exactRead();
            };
        }

        private String update() {
            own.operations().weakUpdate(ledger.startUpdate());
            ledger.finishUpdate(id);
            leastWeak++;
            mostWeak++;
            return OK;
        }

        private String takeSnapshot(Runnable step) {
            leastWeak = ledger.visibleTo(id);
            step.run();
            mostWeak = ledger.started();
            return weakRead();
        }

        private void merge() {
            own.view().merge();
            ledger.markMerged(id);
        }

        private void replaceView() {
            own.view().close();
            ledger.markMerged(id);
            own = subject.newView();
        }

        private String mergeAll() {
            long[] finished = ledger.finished();
            subject.object().mergeAll();
            ledger.markMerged(finished);
            return OK;
        }

        /** It may be true of an update that raced with the merge that took it. If false, later reads must agree. */
        private String hasPending() {
            boolean allMerged = ledger.maybePending(id) == 0;
            if (own.view().hasPending()) {
                return allMerged ? "pending, though all is merged" : OK;
            }
            ledger.markMerged(id);
            return OK;
        }

        private String weakRead() {
            if (!hasLocalReads) {
                return OK;
            }
            long count = own.operations().weakCount();
            // A counter map takes its snapshot of a key when it first uses the key, which may be in this very read.
            return verdict(leastWeak, count, type == DataType.COUNTER_MAP ? ledger.started() : mostWeak);
        }

        private String strongRead() {
            long least = hasLocalReads ? ledger.visibleTo(id) : ledger.merged();
            long count = own.operations().strongCount();
            return verdict(least, count, ledger.started());
        }

        private String exactRead() {
            long[] finished = ledger.finished();
            long count = exactRead.applyAsLong(subject);
            ledger.markMerged(finished);
            return verdict(Ledger.sum(finished), count, ledger.started());
        }
    }

    private static String verdict(long least, long count, long most) {
        return least <= count && count <= most ? OK : "counted " + count + ", not " + least + " to " + most;
    }
}
