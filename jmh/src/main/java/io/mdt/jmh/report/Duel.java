package io.mdt.jmh.report;

import io.mdt.jmh.run.Trial;
import java.util.List;

/** A comparison within one trial, whose benchmark lets MDT and the trial's contender take turns and reports their ratio. */
public record Duel(String title, Trial trial) implements Row {
    @Override
    public List<Trial> trials() {
        return List.of(trial);
    }
}
