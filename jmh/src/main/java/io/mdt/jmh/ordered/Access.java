package io.mdt.jmh.ordered;

import io.mdt.runtime.ordered.RequestClasses;
import java.util.ArrayList;
import java.util.List;

/** A class of requests: those that read, or that write, one shard or all of them. */
record Access(int shard, boolean writes) {
    static final int ALL_SHARDS = -1;

    /** Returns a read and a write class for each shard and, if there are several, for all shards together. */
    static List<Access> all(int shards) {
        List<Access> all = new ArrayList<>();
        for (int shard = shards > 1 ? ALL_SHARDS : 0; shard < shards; shard++) {
            all.add(new Access(shard, /* writes= */ false));
            all.add(new Access(shard, /* writes= */ true));
        }
        return all;
    }

    /**
     * Returns the classes as an early scheduler takes them. Reads of all shards are sequential, so that they do not tie
     * the shards' writes to each other. There are no weights, so the mapping knows nothing of a log's skew.
     */
    static RequestClasses<Access> requestClasses(int shards) {
        RequestClasses.Builder<Access> classes = RequestClasses.builder();
        List<Access> all = all(shards);
        for (Access access : all) {
            if (access.writes || access.isGlobal()) {
                classes.sequential(access);
            } else {
                classes.concurrent(access);
            }
            all.stream().filter(access::conflictsWith).forEach(other -> classes.conflict(access, other));
        }
        return classes.build();
    }

    boolean isGlobal() {
        return shard == ALL_SHARDS;
    }

    boolean conflictsWith(Access other) {
        return (writes || other.writes) && (shard == other.shard || isGlobal() || other.isGlobal());
    }
}
