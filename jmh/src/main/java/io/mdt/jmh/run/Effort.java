package io.mdt.jmh.run;

import java.util.Locale;

/** How much time the suite spends on each trial. */
public enum Effort {
    QUICK,
    FULL;

    /** Returns the pace of the rows on which the types are judged. */
    public Pace targets() {
        return this == QUICK ? new Pace(2, 800, 5, 150) : new Pace(3, 5000, 10, 1000);
    }

    /** Returns the pace of the executors' rows. Their workers keep the cores busy, so the JIT needs longer. */
    public Pace executors() {
        return this == QUICK ? new Pace(2, 2000, 5, 150) : new Pace(3, 10_000, 10, 1000);
    }

    /** Returns the pace of a duel. It has a few percent to resolve, so an iteration holds many turns. */
    public Pace duels() {
        return this == QUICK ? new Pace(3, 2000, 2, 500) : new Pace(8, 6000, 5, 2000);
    }

    /** Returns the pace of the many points of a sweep. */
    public Pace sweeps() {
        return this == QUICK ? new Pace(1, 600, 4, 100) : new Pace(2, 2000, 5, 500);
    }

    /** Returns the pace of all other rows. */
    public Pace others() {
        return this == QUICK ? new Pace(1, 800, 5, 150) : new Pace(2, 5000, 10, 500);
    }

    /** Returns the name that the command line takes. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
