package io.mdt.types.vote;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Translates between candidates and their indexes in a tally. It is immutable, and the only caller of user code. */
final class Candidates<C> {
    private final Map<C, Integer> indexes = new LinkedHashMap<>();

    Candidates(List<? extends C> candidates) {
        for (C candidate : requireNonNull(candidates, "candidates")) {
            requireNonNull(candidate, "candidates must not contain null");
            if (indexes.putIfAbsent(candidate, indexes.size()) != null) {
                throw new IllegalArgumentException("candidates must not repeat: " + candidate);
            }
        }
        if (indexes.isEmpty()) {
            throw new IllegalArgumentException("candidates must not be empty");
        }
    }

    int count() {
        return indexes.size();
    }

    int indexOf(C candidate) {
        Integer index = indexes.get(requireNonNull(candidate, "candidate"));
        if (index == null) {
            throw new IllegalArgumentException("unknown candidate: " + candidate);
        }
        return index;
    }

    Map<C, Long> results(long[] tally) {
        Map<C, Long> results = new LinkedHashMap<>();
        indexes.forEach((candidate, index) -> results.put(candidate, tally[index]));
        return Collections.unmodifiableMap(results);
    }
}
