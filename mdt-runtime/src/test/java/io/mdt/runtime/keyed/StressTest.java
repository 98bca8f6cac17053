package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.LOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.CounterMap;
import io.mdt.types.set.OrSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded bursts of tasks, each of which checks what its key is promised. */
class StressTest {
    private static final long SEED = 0x5EED;
    private static final int WORKERS = 3;
    private static final int KEYS = 12;
    private static final int LEAST_ROUNDS = 100;
    private static final int MOST_ROUNDS = 20_000;
    private static final int ENOUGH_MOVES = 50;
    private static final List<TaskOptions> OPTIONS =
            List.of(TaskOptions.DEFAULT, TaskOptions.DEFAULT, TaskOptions.DEFAULT.withPenalty(100), HIGH, LOW);

    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final CounterMap<Integer> counts = CounterMap.create();
    /** Holds one token for each key, which each of its tasks replaces. */
    private final OrSet<Integer> tokens = OrSet.create();

    private final List<Account> accounts =
            IntStream.range(0, KEYS).mapToObj(Account::new).toList();
    private final AtomicInteger overlaps = new AtomicInteger();
    private final AtomicInteger outOfOrder = new AtomicInteger();
    private final AtomicInteger staleCounts = new AtomicInteger();
    private final AtomicInteger staleTokens = new AtomicInteger();
    private final AtomicInteger moves = new AtomicInteger();

    @ParameterizedTest
    @EnumSource
    void tasksOfAKeyRunAloneInOrderAndSeeEarlierWeakUpdates(Balancing balancing) {
        stress(fixture.builder(WORKERS).merging(counts, tokens), balancing);

        assertThat(staleCounts).hasValue(0);
        assertThat(staleTokens).hasValue(0);
        for (Account account : accounts) {
            assertThat(counts.strongCount(account.number)).isEqualTo(account.submitted);
        }
        assertThat(tokens.snapshot()).hasSize(KEYS);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "PINNED")
    void twinWithoutMergingIsCaught(Balancing balancing) {
        stress(fixture.builder(WORKERS), balancing);

        assertThat(staleCounts).hasPositiveValue();
        assertThat(staleTokens).hasPositiveValue();
    }

    private void stress(KeyedExecutor.Builder builder, Balancing balancing) {
        KeyedExecutor pool = fixture.start(builder.balancing(balancing).batchSize(3));
        Random random = new Random(SEED);
        int wantedMoves = balancing == Balancing.PINNED ? 0 : ENOUGH_MOVES;
        for (int round = 0; round < MOST_ROUNDS && (round < LEAST_ROUNDS || moves.get() < wantedMoves); round++) {
            for (int burst = 0; burst < 10; burst++) {
                accounts.get(random.nextInt(KEYS)).submitBurst(pool, random);
            }
            // That key is forgotten, wherever it is, while others are still busy.
            pool.call(accounts.get(random.nextInt(KEYS)).key(), () -> "drained").join();
        }
        pool.close();

        assertThat(overlaps).hasValue(0);
        assertThat(outOfOrder).hasValue(0);
        assertThat(accounts).allMatch(account -> account.ran == account.submitted);
        assertThat(moves).hasValueGreaterThanOrEqualTo(wantedMoves);
        assertThat(moves.get() == 0).isEqualTo(balancing == Balancing.PINNED);
        assertThat(pool.stats().steals() > 0).isEqualTo(balancing.steals() || balancing.sends());
    }

    private static void countIf(boolean condition, AtomicInteger count) {
        if (condition) {
            count.incrementAndGet();
        }
    }

    private final class Account {
        final int number;
        /** Only the test's thread touches it. */
        int submitted;

        // Nothing but the executor orders these.
        int ran;
        private Thread lastThread;

        private final AtomicBoolean running = new AtomicBoolean();

        Account(int number) {
            this.number = number;
        }

        /** Returns a new, equal key each time. */
        Key key() {
            return new Key(number);
        }

        void submitBurst(KeyedExecutor pool, Random random) {
            for (int left = 1 + random.nextInt(6); left > 0; left--) {
                int sequence = submitted++;
                long nanos = random.nextInt(4) == 0 ? random.nextInt(20_000) : 0;
                pool.execute(key(), OPTIONS.get(random.nextInt(OPTIONS.size())), () -> run(sequence, nanos));
            }
        }

        private void run(int sequence, long nanos) {
            countIf(running.getAndSet(true), overlaps);
            countIf(ran != sequence, outOfOrder);
            countIf(lastThread != null && !lastThread.equals(Thread.currentThread()), moves);
            countIf(counts.weakCount(number) != sequence, staleCounts);
            countIf(sequence > 0 && !tokens.weakContains(token(sequence - 1)), staleTokens);
            countIf(tokens.weakContains(token(sequence - 2)), staleTokens);

            counts.weakIncrement(number);
            tokens.weakRemove(token(sequence - 1));
            tokens.weakAdd(token(sequence));
            for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
                Thread.onSpinWait();
            }
            lastThread = Thread.currentThread();
            ran++;
            running.set(false);
        }

        private int token(int sequence) {
            return sequence * KEYS + number;
        }
    }

    /** Most keys are at home with the first worker, so the load is uneven. */
    private record Key(int number) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && key.number == number;
        }

        @Override
        public int hashCode() {
            return number % 4 == 0 ? number % WORKERS : 0;
        }
    }
}
