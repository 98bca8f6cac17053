package io.mdt.jmh.report;

import static io.mdt.jmh.workload.Contender.MDT;

import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import java.util.List;

/** A single number about one trial, with no rival. */
public record Figure(String title, Trial trial, Unit unit) implements Row {
    /** What a figure tells about one operation. */
    public enum Unit {
        NANOSECONDS,
        BYTES
    }

    /** Returns the time that an operation takes. */
    public static Figure time(String title, Workload workload, Contender contender) {
        return new Figure(title, new Trial(workload, contender), Unit.NANOSECONDS);
    }

    /** Returns the memory that an operation of ours allocates. */
    public static Figure allocation(String title, Workload workload) {
        return new Figure(title, new Trial(workload, MDT), Unit.BYTES);
    }

    @Override
    public List<Trial> trials() {
        return List.of(trial);
    }
}
