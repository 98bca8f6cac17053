package io.mdt.jmh.workload;

import io.mdt.types.counter.PCounter;
import org.openjdk.jmh.annotations.Param;

/** The cost of a merge. An operation is a weak increment of a held view and that view's merge. */
public class CounterMergeBenchmark extends AbstractCounterBenchmark {
    @Param("MDT_VIEW")
    public Contender contender;

    @Override
    Subject createSubject(int threads) {
        if (contender != Contender.MDT_VIEW) {
            throw contender.unsupported();
        }
        PCounter counter = PCounter.create();
        return new Subject(() -> incrementAndMerge(counter.local()), counter::strongValue);
    }

    private static Increment incrementAndMerge(PCounter.View view) {
        return blackhole -> {
            view.weakIncrement();
            view.merge();
        };
    }
}
