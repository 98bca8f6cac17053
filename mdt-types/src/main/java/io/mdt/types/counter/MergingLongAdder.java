package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Handles;
import io.mdt.core.internal.Threads;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LongAdder} whose busiest threads add with a plain store. To adopt it, change one word:
 *
 * <pre>{@code
 * LongAdder hits = new MergingLongAdder();
 * }</pre>
 *
 * <p>It keeps the whole contract of {@code LongAdder}, and its {@link #sumThenReset()} loses nothing. It has no policy
 * and no views. While it is cold, it is as small as a {@code LongAdder} and works as one. A platform thread that makes
 * thousands of updates in a row gets a cell of its own if its slot is free. There are up to four slots per core, and
 * one is free again once its thread has ended. Neither an update nor {@link #sum()} takes a lock.
 */
public final class MergingLongAdder extends LongAdder implements LongSupplier {
    private static final long serialVersionUID = 1L;

    private static final VarHandle CELLS = Handles.field(MethodHandles.lookup(), "ownedCells", AdderCell[].class);
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(AdderCell[].class);
    private static final int SLOTS = Threads.MOST_KEPT_APART;

    /**
     * The busy threads' cells by thread id, or null until a thread is busy. The array and each slot are set once, by
     * compare-and-set. An update reads them plainly: it uses only a cell that it owns, and so has seen.
     */
    private transient @Nullable AdderCell @Nullable [] ownedCells;

    /** Creates an adder at zero. */
    public MergingLongAdder() {}

    @Override
    public void add(long amount) {
        Thread thread = Thread.currentThread();
        AdderCell cell = cellOf(thread);
        if (cell != null) {
            cell.add(amount);
            return;
        }
        if (!Threads.isVirtual(thread) && AdderSampler.isBusyWith(this)) {
            claimCell();
        }
        super.add(amount);
    }

    @Override
    public void increment() {
        add(1);
    }

    @Override
    public void decrement() {
        add(-1);
    }

    /** Returns the sum, which holds every update that happened before the call, and any of those that race with it. */
    @Override
    public long sum() {
        long sum = super.sum();
        @Nullable AdderCell[] cells = publishedCells();
        for (int slot = 0; cells != null && slot < SLOTS; slot++) {
            AdderCell cell = (AdderCell) CELL.getAcquire(cells, slot);
            sum += cell == null ? 0 : cell.sum();
        }
        return sum;
    }

    /** Returns the sum and sets it to zero. However threads race, each update is in exactly one result, or stays. */
    @Override
    public long sumThenReset() {
        long sum = super.sumThenReset();
        @Nullable AdderCell[] cells = publishedCells();
        for (int slot = 0; cells != null && slot < SLOTS; slot++) {
            AdderCell cell = (AdderCell) CELL.getAcquire(cells, slot);
            sum += cell == null ? 0 : cell.sumThenReset();
        }
        return sum;
    }

    @Override
    public void reset() {
        long unused = sumThenReset();
    }

    /** Returns the {@link #sum()}. */
    @Override
    public long getAsLong() {
        return sum();
    }

    @Nullable
    AdderCell cellOf(Thread thread) {
        @Nullable AdderCell[] cells = ownedCells;
        AdderCell cell = cells == null ? null : cells[slotOf(thread)];
        return cell != null && cell.belongsTo(thread) ? cell : null;
    }

    /** Gives the calling thread a cell, unless a live thread has the one in its slot. */
    void claimCell() {
        Thread thread = Thread.currentThread();
        if (publishedCells() == null) {
            boolean unused = CELLS.compareAndSet(this, null, new AdderCell[SLOTS]);
        }
        @Nullable AdderCell[] cells = requireNonNull(publishedCells());
        AdderCell cell = (AdderCell) CELL.getAcquire(cells, slotOf(thread));
        if (cell == null) {
            boolean unused = CELL.compareAndSet(cells, slotOf(thread), null, new AdderCell(thread));
        } else {
            cell.takeOverIfAbandoned(thread);
        }
    }

    private @Nullable AdderCell @Nullable [] publishedCells() {
        return (AdderCell[]) CELLS.getAcquire(this);
    }

    private static int slotOf(Thread thread) {
        return (int) thread.getId() & (SLOTS - 1);
    }

    private Object writeReplace() {
        return new SerialForm(sum());
    }

    @SuppressWarnings("UnusedVariable") // Serialization asks for this signature.
    private void readObject(ObjectInputStream stream) throws InvalidObjectException {
        throw new InvalidObjectException("a MergingLongAdder is stored only as its sum");
    }

    private record SerialForm(long sum) implements Serializable {
        private Object readResolve() {
            MergingLongAdder adder = new MergingLongAdder();
            adder.add(sum);
            return adder;
        }
    }
}
