package io.mdt.jmh.report;

import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import java.util.List;

/** One entry of a section: what a filter selects. */
public sealed interface Row permits Comparison, Cost, Sweep {
    String title();

    /** Returns the trials that this row needs. */
    List<Trial> trials();

    /** Returns whether all of them were measured. */
    default boolean isIn(Results results) {
        return trials().stream().allMatch(results::has);
    }

    /** Returns whether this JDK can run all of them. */
    default boolean isSupported() {
        return trials().stream().allMatch(trial -> trial.workload().isSupported());
    }
}
