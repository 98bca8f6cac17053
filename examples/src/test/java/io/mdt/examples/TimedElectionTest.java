package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TimedElectionTest {
    @Test
    void resultsAddUpToTheAcceptedVotes() throws Exception {
        List<String> lines = Console.linesPrintedBy(TimedElection::main);

        List<String[]> results =
                lines.stream().skip(1).map(line -> line.split(": ", 2)).toList();
        long counted =
                results.stream().mapToLong(result -> Long.parseLong(result[1])).sum();
        assertThat(results).extracting(result -> result[0]).containsExactly("Ada", "Barbara", "Grace");
        assertThat(lines.get(0)).isEqualTo(counted + " votes accepted");
    }
}
