package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A counter map's updates in this process. */
final class MapTally implements Tally {
    private final String name;
    private final KeyBudget budget;
    private final CounterMap<String> pending = CounterMap.create(MergePolicy.shared());

    // The keys that have been checked and charged to the budget. recentKeys has those updated since the last drain, and
    // drainedKeys those of earlier drains until they are delivered. The sets decide only which keys are refused. The
    // counts are all in the pending map, so an update that races with a swap of the sets is not lost.
    private volatile Set<String> recentKeys = ConcurrentHashMap.newKeySet();
    private volatile Set<String> drainedKeys = Set.of();

    // The entries that a drain has taken out of the pending map, and how many of them it has put into batches. If a
    // drain runs out of memory, the next one resumes from there.
    private Map<String, Long> taken = Map.of();
    private long handedOver;

    MapTally(String name, KeyBudget budget) {
        this.name = name;
        this.budget = budget;
    }

    /**
     * Adds to a key's pending amount, unless the key is invalid or over the budget. Any thread may call it, without a
     * lock.
     */
    void add(String key, long amount) {
        Set<String> known = recentKeys;
        if (!known.contains(requireNonNull(key, "key"))) {
            admit(key, known);
        }
        pending.weakAdd(key, amount);
    }

    private void admit(String key, Set<String> known) {
        if (drainedKeys.contains(key)) {
            known.add(key);
            return;
        }
        Names.checked(key, "key");
        budget.takeOne();
        if (!known.add(key)) {
            budget.giveOneBack();
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void drainTo(BiConsumer<String, Long> batch) {
        handOverTaken(batch);
        if (!recentKeys.isEmpty()) {
            // The keys of an earlier drain that has not been delivered are still charged.
            recentKeys.addAll(drainedKeys);
            drainedKeys = recentKeys;
            recentKeys = ConcurrentHashMap.newKeySet();
        }
        taken = pending.snapshotThenReset();
        handOverTaken(batch);
    }

    private void handOverTaken(BiConsumer<String, Long> batch) {
        notHandedOver().forEach(entry -> {
            batch.accept(entry.getKey(), entry.getValue());
            handedOver++;
        });
        taken = Map.of();
        handedOver = 0;
    }

    private Stream<Map.Entry<String, Long>> notHandedOver() {
        return taken.entrySet().stream().skip(handedOver);
    }

    @Override
    public void noteDelivered() {
        drainedKeys = Set.of();
    }

    @Override
    public long pendingAmount(String key) {
        return pending.count(key)
                + notHandedOver()
                        .filter(entry -> entry.getKey().equals(key))
                        .mapToLong(Map.Entry::getValue)
                        .sum();
    }

    @Override
    public long waitingKeys() {
        Set<String> drained = drainedKeys;
        Set<String> recent = recentKeys;
        return drained.isEmpty()
                ? recent.size()
                : drained.size()
                        + recent.stream().filter(key -> !drained.contains(key)).count();
    }
}
