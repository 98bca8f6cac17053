package io.mdt.jmh.run;

import java.util.Locale;

/** How much time the suite spends on each trial. JMH's error shrinks with the iterations, so there are many short ones. */
public enum Effort {
    QUICK,
    FULL;

    /** Returns the pace of the programs. Their workers keep the cores busy, so the JIT needs longer. */
    public Pace programs() {
        return this == QUICK ? new Pace(2, 2000, 12, 120) : new Pace(5, 10_000, 20, 1000);
    }

    /** Returns the pace of the executors' rows. */
    public Pace executors() {
        return this == QUICK ? new Pace(2, 2000, 10, 100) : new Pace(3, 10_000, 10, 1000);
    }

    /** Returns the pace of the rows that start a server, whose work comes in waves of about a second. */
    public Pace servers() {
        return this == QUICK ? new Pace(1, 3000, 12, 500) : new Pace(3, 10_000, 10, 2000);
    }

    /** Returns the pace of single operations. */
    public Pace operations() {
        return this == QUICK ? new Pace(2, 800, 12, 75) : new Pace(3, 5000, 10, 1000);
    }

    /** Returns the pace of the many points of a sweep. */
    public Pace sweeps() {
        return this == QUICK ? new Pace(1, 600, 12, 40) : new Pace(2, 2000, 10, 500);
    }

    /** Returns the name that the command line takes. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
