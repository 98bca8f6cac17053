package io.mdt.jmh.run;

import static java.util.stream.Collectors.joining;

/** One contender on one workload: what a JMH fork measures. */
public record Trial(Workload workload, String contender) {
    /** Returns a line that tells this trial from all others. */
    public String describe() {
        String method = workload.method().isEmpty() ? "" : "." + workload.method();
        String start =
                workload.benchmark().getSimpleName() + method + ": " + contender + ", threads=" + workload.threads();
        return workload.parameters().entrySet().stream()
                .map(parameter -> " " + parameter.getKey() + "=" + parameter.getValue())
                .sorted()
                .collect(joining("", start, ""));
    }
}
