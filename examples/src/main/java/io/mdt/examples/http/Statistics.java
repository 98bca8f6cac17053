package io.mdt.examples.http;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PCounter;
import java.util.Map;

/** What a server has served. Its workers count with weak updates, so they never contend. These reads are exact. */
public final class Statistics {
    final CounterMap<Integer> responses = CounterMap.create();
    final PCounter bytesSent = PCounter.create();

    Statistics() {}

    /** Returns the number of responses for each status code. */
    public Map<Integer, Long> responses() {
        return responses.snapshot();
    }

    /** Returns the bytes of files that were sent, or are being sent. */
    public long bytesSent() {
        return bytesSent.sum();
    }
}
