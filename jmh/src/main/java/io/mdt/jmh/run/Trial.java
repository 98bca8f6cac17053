package io.mdt.jmh.run;

import static java.util.stream.Collectors.joining;

import io.mdt.jmh.workload.Contender;

/** One contender on one workload: what a JMH fork measures. */
public record Trial(Workload workload, Contender contender) {
    /** Returns the contender, the threads and the parameters, for a line of progress. */
    public String describe() {
        return workload.parameters().entrySet().stream()
                .map(parameter -> " " + parameter.getKey() + "=" + parameter.getValue())
                .sorted()
                .collect(joining("", contender.label() + ", threads=" + workload.threads(), ""));
    }
}
