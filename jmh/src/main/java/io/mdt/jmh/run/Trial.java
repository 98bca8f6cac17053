package io.mdt.jmh.run;

import io.mdt.jmh.workload.Contender;

/** One contender on one workload: what a JMH fork measures. */
public record Trial(Workload workload, Contender contender) {}
