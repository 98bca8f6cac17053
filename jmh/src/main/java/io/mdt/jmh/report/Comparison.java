package io.mdt.jmh.report;

import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import java.util.List;
import java.util.stream.Stream;

/**
 * One row of a report: who is compared with whom, on which workload.
 *
 * @param reference what most programs use for the job; it is shown, but counts as a rival only if it is among them
 * @param rivals the contenders that do the same job as ours
 */
public record Comparison(String title, Workload workload, Contender ours, Contender reference, List<Contender> rivals) {
    public Comparison {
        if (rivals.isEmpty()) {
            throw new IllegalArgumentException("rivals must not be empty");
        }
        rivals = List.copyOf(rivals);
    }

    /** Returns the trials that this comparison needs, ours first. */
    public List<Trial> trials() {
        return Stream.concat(Stream.of(ours, reference), rivals.stream())
                .distinct()
                .map(contender -> new Trial(workload, contender))
                .toList();
    }
}
