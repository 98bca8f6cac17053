package io.mdt.types.lincheck;

import java.util.List;
import java.util.Map;

/** The sequential state of a vote between two candidates. */
record Poll(long yes, long no, boolean open) {
    static final List<String> CANDIDATES = List.of("yes", "no");
    static final Poll OPEN = new Poll(0, 0, true);

    Poll voteYes() {
        return open ? new Poll(yes + 1, no, true) : this;
    }

    Poll voteNo() {
        return open ? new Poll(yes, no + 1, true) : this;
    }

    Poll close() {
        return new Poll(yes, no, false);
    }

    Map<String, Long> results() {
        return Map.of("yes", yes, "no", no);
    }
}
