package io.mdt.types.field;

import static io.mdt.types.testing.DataType.Feature.SHARED_VIEWS;
import static io.mdt.types.testing.DataType.Feature.STRONG_UPDATES;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.MergingLongAdder;
import io.mdt.types.limit.Permits;
import io.mdt.types.limit.RateLimiter;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Overflows the stack at every depth of an operation, catches the error, and prints for each case whether the object
 * still works. It needs a JVM of its own, since a class whose initializer overflows is broken for good.
 */
final class RunawayRecursion {
    static final String FINE = "fine";
    static final String SEPARATOR = " -> ";

    private static final int STACK_BYTES = 192 * 1024;
    private static final int ROUNDS = 7;
    private static final int WARM_UP = 300;
    private static final long PLENTY = 100_000_000;

    private final Target target;
    private final boolean reads;

    // Only one thread at a time uses these, and it starts or joins the next.
    private int begun;
    private int ended;
    private long counted;

    /** An update takes a number of its own, and the count says how many updates have taken effect. */
    private record Target(IntConsumer update, LongSupplier count) {}

    /** {@code reads} says whether an exact read follows each update into the overflow. */
    record Case(String name, Supplier<Target> create, boolean reads) {}

    private RunawayRecursion(Target target, boolean reads) {
        this.target = target;
        this.reads = reads;
    }

    static List<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (DataType type : DataType.values()) {
            for (MergePolicy policy : policiesOf(type)) {
                Supplier<Target> weak = () -> {
                    Subject subject = type.create(policy);
                    return new Target(subject.operations()::weakUpdate, subject::exactCount);
                };
                cases.add(new Case("weak update of " + type + ", " + policy, weak, false));
                if (policy.interval().isEmpty()) {
                    cases.add(new Case("exact read of " + type + ", " + policy, weak, true));
                }
            }
            if (type.has(STRONG_UPDATES)) {
                Supplier<Target> strong = () -> {
                    Subject subject = type.create();
                    return new Target(subject.operations()::strongUpdate, subject::exactCount);
                };
                cases.add(new Case("strong update of " + type, strong, false));
            }
        }
        addWithAndWithoutContention(cases, "MergingLongAdder.increment", () -> {
            MergingLongAdder adder = new MergingLongAdder();
            return new Target(number -> adder.increment(), adder::sum);
        });
        addWithAndWithoutContention(cases, "Permits.tryAcquire", () -> {
            Permits permits = Permits.create(PLENTY);
            return new Target(number -> permits.tryAcquire(), () -> PLENTY - permits.available());
        });
        addWithAndWithoutContention(cases, "Permits.release", () -> {
            Permits permits = Permits.create(PLENTY);
            return new Target(number -> permits.release(), () -> permits.available() - PLENTY);
        });
        addWithAndWithoutContention(cases, "RateLimiter.tryAcquire", () -> {
            // Its clock stands still, so it is a second further from full for each token that was taken.
            RateLimiter limiter = RateLimiter.builder(1, Duration.ofSeconds(1))
                    .burst(PLENTY)
                    .clock(() -> 0)
                    .build();
            return new Target(
                    number -> limiter.tryAcquire(),
                    () -> limiter.timeUntil(PLENTY).toSeconds());
        });
        return cases;
    }

    private static List<MergePolicy> policiesOf(DataType type) {
        return Stream.of(MergePolicy.manual(), MergePolicy.every(3))
                .flatMap(policy ->
                        type.has(SHARED_VIEWS) ? Stream.of(policy, policy.withSharedViews()) : Stream.of(policy))
                .toList();
    }

    /** These types spread out only when threads collide. Whether they do is luck, which can only let a case pass. */
    private static void addWithAndWithoutContention(List<Case> cases, String name, Supplier<Target> create) {
        Supplier<Target> contended = () -> {
            Target target = create.get();
            Stream.generate(() ->
                            Job.run("a rival", () -> IntStream.range(0, 3_000).forEach(target.update())))
                    .limit(4)
                    .toList()
                    .forEach(Job::finish);
            long before = target.count().getAsLong();
            return new Target(target.update(), () -> target.count().getAsLong() - before);
        };
        cases.add(new Case(name, create, false));
        cases.add(new Case(name + " after contention", contended, false));
        cases.add(new Case(name + " and a read", create, true));
    }

    public static void main(String[] args) {
        Map<String, RunawayRecursion> runs = new LinkedHashMap<>();
        for (Case each : cases()) {
            // This initializes the classes and links the call sites while there is stack for it.
            RunawayRecursion spare = new RunawayRecursion(each.create().get(), false);
            IntStream.range(0, WARM_UP).forEach(round -> spare.update());
            spare.updateAndCheck();
            runs.put(each.name(), new RunawayRecursion(each.create().get(), each.reads()));
        }

        // They run side by side, so that those which hang use up one deadline between them.
        ThreadFactory smallStacks = work -> new Thread(null, work, "", STACK_BYTES);
        Map<String, Job<String>> jobs = new LinkedHashMap<>();
        runs.forEach((name, run) -> jobs.put(name, Job.call(smallStacks, name, run::verdict)));
        try {
            Job.await("all cases end", () -> jobs.values().stream().allMatch(Job::isDone));
        } catch (AssertionError someHang) {
            System.out.println(someHang.getMessage());
        }
        jobs.forEach((name, job) -> System.out.println(name + SEPARATOR + (job.isDone() ? job.finish() : "hangs")));
    }

    private String verdict() {
        try {
            for (int round = 0; round < ROUNDS; round++) {
                retryOnTheWayUp();
            }
            try {
                runAway();
            } catch (StackOverflowError caught) {
                // As a server does, which fails one request and serves the next.
            }
            // This thread lives on meanwhile, since a dead thread's view needs no guard.
            Job.run("another thread", this::updateAndCheck).finish();
            updateAndCheck();
            return FINE;
        } catch (RuntimeException | Error failure) {
            return failure.toString();
        }
    }

    /** Tries with one more frame of room each time, so the overflow strikes ever deeper in the operation. */
    @SuppressWarnings("InfiniteRecursion") // That is the case under test.
    private void retryOnTheWayUp() {
        try {
            retryOnTheWayUp();
        } catch (StackOverflowError noRoom) {
            operate();
        }
    }

    @SuppressWarnings("InfiniteRecursion") // That is the case under test.
    private void runAway() {
        update();
        runAway();
    }

    private void operate() {
        update();
        if (reads) {
            counted = target.count().getAsLong();
        }
    }

    private void update() {
        target.update().accept(begun++);
        ended++;
    }

    /** An update that threw may have taken effect or not, but one that returned has, and none has twice. */
    private void updateAndCheck() {
        update();
        counted = target.count().getAsLong();
        if (counted < ended || counted > begun) {
            throw new IllegalStateException("counted " + counted + " of " + ended + " to " + begun + " updates");
        }
    }
}
