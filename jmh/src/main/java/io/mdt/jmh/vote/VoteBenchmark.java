package io.mdt.jmh.vote;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.types.vote.EVote;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Threads vote for five candidates in a shuffled order, in the weak phase. An operation is one vote. */
public class VoteBenchmark extends AbstractBenchmark {
    private static final List<String> CANDIDATES = List.of("Ada", "Barbara", "Edsger", "Grace", "Leslie");
    private static final int BALLOTS = 5120;

    @Param({MDT, "map of AtomicLong", "map of LongAdder", "ReentrantLock"})
    public String contender;

    @Param("4096")
    public int interval;

    private final String[] ballots = shuffledBallots();
    private final LongAdder batches = new LongAdder();

    /** Never changes. Volatile, so that the JIT cannot hoist the look-up of a view out of the loop. */
    private volatile int batch = BALLOTS;

    private Subject subject;

    private record Subject(Consumer<String> vote, Supplier<Map<String, ? extends Number>> results) {}

    @Setup
    public void setUp() {
        subject = createSubject();
    }

    @Benchmark
    @OperationsPerInvocation(BALLOTS)
    public void vote() {
        Consumer<String> vote = subject.vote();
        for (int i = 0; i < batch; i++) {
            vote.accept(ballots[i]);
        }
        batches.increment();
    }

    @TearDown
    public void checkResults() {
        Map<String, ? extends Number> results = subject.results().get();
        checkTotal("candidates", CANDIDATES.size(), results.size());
        long votesEach = batches.sum() * BALLOTS / CANDIDATES.size();
        results.forEach((candidate, votes) -> checkTotal("votes for " + candidate, votesEach, votes.longValue()));
    }

    private Subject createSubject() {
        return switch (contender) {
            case MDT -> {
                EVote<String> election = EVote.create(CANDIDATES, MergePolicy.every(interval));
                yield new Subject(election::vote, election::results);
            }
            case "map of AtomicLong" -> {
                Map<String, AtomicLong> tallies = tallies(AtomicLong::new);
                yield new Subject(
                        candidate -> requireNonNull(tallies.get(candidate)).getAndIncrement(), () -> tallies);
            }
            case "map of LongAdder" -> {
                Map<String, LongAdder> tallies = tallies(LongAdder::new);
                yield new Subject(
                        candidate -> requireNonNull(tallies.get(candidate)).increment(), () -> tallies);
            }
            case "ReentrantLock" -> lockedTallies();
            default -> throw unknown(contender);
        };
    }

    /** One lock guards all tallies, so they are read and written as plain numbers. */
    private static Subject lockedTallies() {
        ReentrantLock lock = new ReentrantLock();
        Map<String, AtomicLong> tallies = tallies(AtomicLong::new);
        Consumer<String> vote = candidate -> {
            AtomicLong tally = requireNonNull(tallies.get(candidate));
            lock.lock();
            try {
                tally.setPlain(tally.getPlain() + 1);
            } finally {
                lock.unlock();
            }
        };
        return new Subject(vote, () -> tallies);
    }

    /** The keys never change, so the rivals need no concurrent map. */
    private static <T> Map<String, T> tallies(Supplier<T> newTally) {
        Map<String, T> tallies = new HashMap<>();
        CANDIDATES.forEach(candidate -> tallies.put(candidate, newTally.get()));
        return tallies;
    }

    private static String[] shuffledBallots() {
        String[] ballots = new String[BALLOTS];
        Arrays.setAll(ballots, i -> CANDIDATES.get(i % CANDIDATES.size()));
        Collections.shuffle(Arrays.asList(ballots), new Random(0));
        return ballots;
    }
}
