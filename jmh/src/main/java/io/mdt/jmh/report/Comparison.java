package io.mdt.jmh.report;

import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One row of a report: who is compared with whom, on which workload.
 *
 * @param reference what most programs use for the job; it is shown, but counts as a rival only if it is among them
 * @param rivals the contenders that do the same job as ours
 */
public record Comparison(String title, Workload workload, Contender ours, Contender reference, List<Contender> rivals)
        implements Row {
    public Comparison {
        if (rivals.isEmpty()) {
            throw new IllegalArgumentException("rivals must not be empty");
        }
        rivals = List.copyOf(rivals);
    }

    /** Returns a comparison of {@link Contender#MDT} whose reference is its first rival. */
    public static Comparison of(String title, Workload workload, Contender... rivals) {
        return new Comparison(title, workload, Contender.MDT, rivals[0], List.of(rivals));
    }

    /** Returns this comparison with another contender on our side. */
    public Comparison by(Contender contender) {
        return new Comparison(title, workload, contender, reference, rivals);
    }

    /** Returns this comparison on another workload, with the difference added to its title. */
    public Comparison vary(String difference, Function<Workload, Workload> change) {
        return new Comparison(title + ", " + difference, change.apply(workload), ours, reference, rivals);
    }

    /** Returns the trials that this comparison needs, ours first. */
    @Override
    public List<Trial> trials() {
        return Stream.concat(Stream.of(ours, reference), rivals.stream())
                .distinct()
                .map(contender -> new Trial(workload, contender))
                .toList();
    }
}
