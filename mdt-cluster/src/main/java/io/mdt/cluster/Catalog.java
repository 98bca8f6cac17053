package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The objects that this process has opened. It asks the database under no lock, so one slow name holds up no other. */
final class Catalog {
    private final Engine engine;
    /** The kind of each name that has been checked with the database, and not dropped here since. */
    private final Map<String, Schema.Kind> kinds = new ConcurrentHashMap<>();

    // Counters and maps stay here after a drop, since updates through an old reference still count.
    private final Map<String, ClusterCounter> counters = new ConcurrentHashMap<>();
    private final Map<String, ClusterCounterMap> maps = new ConcurrentHashMap<>();

    private final Map<String, ClusterQuota> quotas = new ConcurrentHashMap<>();

    Catalog(Engine engine) {
        this.engine = engine;
    }

    ClusterCounter counter(String name) {
        if (kinds.get(name) == Schema.Kind.COUNTER) {
            return requireNonNull(counters.get(name));
        }
        Schema.declare(engine.database, name, Schema.Kind.COUNTER);
        ClusterCounter counter = counters.computeIfAbsent(name, absent -> {
            CounterTally tally = new CounterTally(name);
            engine.outbox.register(tally);
            return new ClusterCounter(engine, tally);
        });
        engine.reader.refresh(List.of(counter.tally));
        kinds.put(name, Schema.Kind.COUNTER);
        return counter;
    }

    ClusterCounterMap counterMap(String name) {
        if (kinds.get(name) == Schema.Kind.COUNTER_MAP) {
            return requireNonNull(maps.get(name));
        }
        Schema.declare(engine.database, name, Schema.Kind.COUNTER_MAP);
        ClusterCounterMap map = maps.computeIfAbsent(name, absent -> {
            MapTally tally = new MapTally(name, engine.budget);
            engine.outbox.register(tally);
            return new ClusterCounterMap(engine, tally);
        });
        kinds.put(name, Schema.Kind.COUNTER_MAP);
        return map;
    }

    ClusterQuota quota(String name, long limit, long windowMillis) {
        ClusterQuota quota = quotas.get(name);
        if (quota == null) {
            Leaseholder holder = new Leaseholder(engine, name, limit, windowMillis);
            holder.table.declare(limit, windowMillis);
            quota = quotas.computeIfAbsent(name, absent -> new ClusterQuota(engine.lifecycle, name, holder));
        }
        quota.holder.table.checkWindow(quota.holder.windowMillis, windowMillis);
        return quota;
    }

    void drop(String name) {
        engine.syncer.sync();
        engine.commands.drop(name);
        kinds.remove(name);
        ClusterQuota quota = quotas.remove(name);
        if (quota != null) {
            quota.holder.forget();
        }
        if (counters.containsKey(name)) {
            // Sync again, so that the counter's weak value no longer includes the dropped total.
            engine.syncer.sync();
        }
    }
}
