package io.mdt.core;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Says when an object merges its views without being asked, and whether threads share them. A policy trades speed for
 * freshness of weak and strong reads; exact reads are exact under every policy. Policies are immutable values.
 *
 * <pre>{@code
 * PCounter inAServer = PCounter.create(MergePolicy.shared());
 * PCounter fresh = PCounter.create(MergePolicy.every(4096).orWithin(Duration.ofMillis(100)));
 * }</pre>
 */
public final class MergePolicy {
    private static final int NO_INTERVAL = 0;
    private static final MergePolicy MANUAL = new MergePolicy(NO_INTERVAL, null, false);
    private static final MergePolicy SHARED = MANUAL.withSharedViews();

    private final int interval;
    private final @Nullable Duration staleness;
    private final boolean sharedViews;

    private MergePolicy(int interval, @Nullable Duration staleness, boolean sharedViews) {
        this.interval = interval;
        this.staleness = staleness;
        this.sharedViews = sharedViews;
    }

    /** Returns the default policy, which merges neither by count nor by clock. */
    public static MergePolicy manual() {
        return MANUAL;
    }

    /** Returns the policy for servers: {@link #manual()} {@linkplain #withSharedViews() with shared views}. */
    public static MergePolicy shared() {
        return SHARED;
    }

    /**
     * Returns a policy under which a view merges on every n-th weak update. The count restarts at the view's own merge,
     * but not at a pull or at {@link Mergeable#mergeAll()}. A type whose reads hold up no writer may put it off.
     *
     * @throws IllegalArgumentException if {@code updates} is not positive
     */
    public static MergePolicy every(int updates) {
        if (updates < 1) {
            throw new IllegalArgumentException("updates must be positive: " + updates);
        }
        return new MergePolicy(updates, null, false);
    }

    /**
     * Returns a policy that bounds staleness both ways, scheduling delay and slow user code aside: an update reaches
     * the global view within {@code duration} even if its thread never runs again, and a weak read reflects the global
     * view as of at most {@code duration} ago even if its thread only reads.
     *
     * <p>One timer serves all such objects, on daemon threads that end when all are idle. It holds them weakly, an
     * idle one costs it nothing, and slow user code in one delays no other by more than a few milliseconds.
     *
     * @throws IllegalArgumentException if {@code duration} is not positive
     */
    public static MergePolicy within(Duration duration) {
        return MANUAL.orWithin(duration);
    }

    /**
     * Returns a policy that merges whenever this one does, and also {@linkplain #within within} {@code duration}.
     *
     * @throws IllegalArgumentException if {@code duration} is not positive
     */
    public MergePolicy orWithin(Duration duration) {
        requireNonNull(duration, "duration");
        if (duration.isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("duration must be positive: " + duration);
        }
        boolean alreadyTighter = staleness != null && staleness.compareTo(duration) < 0;
        return alreadyTighter ? this : new MergePolicy(interval, duration, sharedViews);
    }

    /**
     * Returns a policy that merges whenever this one does, and under which operations on the object use no view of the
     * calling thread. Choose it for servers: memory then follows the cores, however many threads there are.
     *
     * <ul>
     *   <li>A weak update borrows one of a few views that the object owns, at the cost of one atomic instruction. Their
     *       number follows contention, from one up to four per core. If all are in use, it waits for one.
     *   <li>Weak and strong reads on the object see the global view alone, so until a merge they miss even the caller's
     *       weak updates. {@link Mergeable#merge()} merges the shared views, and {@link Mergeable#pull()} does nothing.
     *   <li>Exact reads, {@link Mergeable#mergeAll()} and {@link #within} keep their meaning, and {@link #every(int)}
     *       counts per view. {@link Mergeable#local()} and {@link Mergeable#newView()} still return private views.
     * </ul>
     *
     * <p>It serves the types whose updates commute. The others refuse it with an {@link IllegalArgumentException}.
     */
    public MergePolicy withSharedViews() {
        return new MergePolicy(interval, staleness, true);
    }

    /** Returns whether this policy has {@linkplain #withSharedViews() shared views}. */
    public boolean hasSharedViews() {
        return sharedViews;
    }

    /** Returns the number of weak updates from one merge of a view to its next, if this policy counts them. */
    public OptionalInt interval() {
        return interval == NO_INTERVAL ? OptionalInt.empty() : OptionalInt.of(interval);
    }

    /** Returns the bound on staleness, if this policy has one. */
    public Optional<Duration> staleness() {
        return Optional.ofNullable(staleness);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MergePolicy policy
                && interval == policy.interval
                && Objects.equals(staleness, policy.staleness)
                && sharedViews == policy.sharedViews;
    }

    @Override
    public int hashCode() {
        return Objects.hash(interval, staleness, sharedViews);
    }

    /** Returns the calls that make this policy, such as {@code every(64).orWithin(PT1S)}. */
    @Override
    public String toString() {
        return describeMerges() + (sharedViews ? ".withSharedViews()" : "");
    }

    private String describeMerges() {
        if (interval == NO_INTERVAL) {
            return staleness == null ? "manual()" : "within(" + staleness + ")";
        }
        String every = "every(" + interval + ")";
        return staleness == null ? every : every + ".orWithin(" + staleness + ")";
    }
}
