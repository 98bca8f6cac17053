package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Makes any mutable state that can be combined, such as a histogram, safe for many threads, in place of a lock around
 * it. Each view updates a state of its own, and a merge adds that into the global one. The state needs no
 * synchronization.
 *
 * <pre>{@code
 * Accumulator<BitSet> seen = Accumulator.create(BitSet::new, BitSet::or);
 * seen.weakUpdate(bits -> bits.set(42));
 * int distinct = seen.snapshot().cardinality();
 * }</pre>
 *
 * <p>Exact reads are <em>consistent</em>: one that holds an update holds every update that happened before. No update
 * waits for a read. Virtual threads borrow a few shared views under every policy, unless they have asked for
 * {@link #local()}.
 *
 * <p>Mutations cannot be undone, so this type promises less than the others when your code throws:
 *
 * <ul>
 *   <li>If an update throws, it still counts as one, and what it changed until then stays pending.
 *   <li><b>{@code addInto} must not throw.</b> If it does so in a merge, the exception is reported as for any failing
 *       merge, the global view keeps what was added until then, and the rest of that view's pending state is lost.
 *       Nothing is added twice, and the accumulator stays usable.
 *   <li>After a {@link VirtualMachineError}, such as a full heap, the next merge adds the whole state again. So let
 *       {@code addInto} allocate before it changes the target, as {@code ArrayList.addAll} does.
 * </ul>
 *
 * <p>A merge by another thread waits for an update that is running, so treat an update as code that holds a lock: keep
 * it short, and wait for nothing in it. Your code must not keep the state that it is handed, and gets an
 * {@link IllegalStateException} if it calls back into the accumulator. In a shared view, a nested weak update that
 * need not wait may be made instead.
 *
 * @param <A> the type of the state
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class Accumulator<A> implements Mergeable<Accumulator.View<A>> {
    private final AccumulatorView.Global<A> global;

    private Accumulator(AccumulatorView.Global<A> global) {
        this.global = global;
    }

    /**
     * Returns a new accumulator that merges only when asked to.
     *
     * @param empty returns a new, empty state each time
     * @param addInto adds its second argument, the source, into its first, the target. It leaves the source as it is,
     *     and lets the target share nothing mutable with it
     */
    public static <A> Accumulator<A> create(Supplier<A> empty, BiConsumer<A, A> addInto) {
        return create(empty, addInto, MergePolicy.manual());
    }

    /** Returns a new accumulator that merges by {@code policy}. After each merge, a view needs a new empty state. */
    public static <A> Accumulator<A> create(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        return new Accumulator<>(new AccumulatorView.Global<>(
                requireNonNull(empty, "empty"), requireNonNull(addInto, "addInto"), policy));
    }

    /** Runs {@code update} on the state that is pending in the calling thread's view. It costs one fence. */
    public void weakUpdate(Consumer<A> update) {
        requireNonNull(update, "update");
        global.update(global.viewForUpdates(), update);
    }

    /** Returns the exact state: a copy of the global view after {@link #mergeAll()}, which is the caller's to keep. */
    public A snapshot() {
        return global.snapshot();
    }

    /**
     * Returns the exact state and empties the global view, atomically: however threads race, each update is in exactly
     * one result.
     */
    public A snapshotThenReset() {
        return global.snapshotThenReset();
    }

    @Override
    public View<A> local() {
        return global.local();
    }

    @Override
    public View<A> newView() {
        return global.newView();
    }

    @Override
    public boolean hasSharedViews() {
        return global.hasSharedViews();
    }

    @Override
    public void merge() {
        global.merge();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Names the type. It merges nothing, and leaves out the state, which may be large. */
    @Override
    public String toString() {
        return "Accumulator[]";
    }

    /**
     * A local view of an {@link Accumulator}.
     *
     * @param <A> the type of the state
     */
    public sealed interface View<A> extends LocalView permits AccumulatorView {
        /** Runs {@code update} on the state that is pending in this view. */
        void weakUpdate(Consumer<A> update);
    }
}
