package io.mdt.jmh.report;

import static java.util.stream.Collectors.toMap;

import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Trial;
import java.util.Map;

/** The measurements of a run so far. */
public record Results(Map<Trial, Measurement> measurements) {
    boolean cover(Row row) {
        return measurements.keySet().containsAll(row.trials());
    }

    Measurement of(Trial trial) {
        Measurement measurement = measurements.get(trial);
        if (measurement == null) {
            throw new IllegalArgumentException("not measured: " + trial.describe());
        }
        return measurement;
    }

    Outcome outcomeOf(Comparison comparison) {
        return new Outcome(
                comparison,
                comparison.trials().stream()
                        .collect(toMap(trial -> trial, trial -> of(trial).mean())));
    }
}
