package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PCounter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;

/** Counts requests in mergeable types, and shows them to Micrometer. Only the export pays for merging. */
public final class MicrometerExport {
    private static final MergePolicy SHARED = MergePolicy.shared();

    private final PCounter requests = PCounter.create(SHARED);
    private final CounterMap<Integer> responses = CounterMap.create(SHARED);
    private final MeterRegistry registry;

    public MicrometerExport(MeterRegistry registry) {
        this.registry = registry;
        // The registry calls sum() whenever it publishes. It holds the counter weakly, so keep it in a field.
        FunctionCounter.builder("requests", requests, PCounter::sum).register(registry);
    }

    public void onRequest(int status) {
        requests.weakIncrement();
        responses.weakIncrement(status);
    }

    /** Call it from a timer, or before a scrape. Each update is in exactly one call. */
    public void exportResponses() {
        responses
                .snapshotThenReset()
                .forEach((status, count) -> registry.counter("responses", "status", status.toString())
                        .increment(count.doubleValue()));
    }
}
