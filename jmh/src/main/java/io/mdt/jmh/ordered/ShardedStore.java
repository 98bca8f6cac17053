package io.mdt.jmh.ordered;

import java.util.List;

/** Applies each entry to its shard, or to all shards in turn. */
record ShardedStore(List<Shard> shards) implements StateMachine {
    @Override
    public long apply(LogEntry entry) {
        if (!entry.access().isGlobal()) {
            return shards.get(entry.access().shard()).apply(entry);
        }
        long reply = 0;
        for (Shard shard : shards) {
            reply = OrderHash.extend(reply, shard.apply(entry));
        }
        return reply;
    }

    @Override
    public long hashThenReset() {
        long hash = 0;
        for (Shard shard : shards) {
            hash = OrderHash.extend(hash, shard.hashThenReset());
        }
        return hash;
    }
}
