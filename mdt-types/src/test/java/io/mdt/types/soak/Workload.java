package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.random.RandomGenerator;

/**
 * One object for one round, and how to use it. To soak another type, extend this class and list it in {@link SoakTest}.
 *
 * <p>Each update has a number of its own, below {@link Round#UPDATES}, which a collection uses as the element.
 */
abstract class Workload<T extends Mergeable<V>, V extends LocalView> implements Load {
    final T object;
    final Ledger ledger = new Ledger();

    /** Views that are tied to no thread, between users. Those left at the end are audited without being closed. */
    private final Queue<V> freeViews = new ConcurrentLinkedQueue<>();

    Workload(T object) {
        this.object = object;
    }

    /** Makes a weak update through the object, and enters it in the ledger if it is accepted. */
    abstract void updateWeakly(int number, RandomGenerator random);

    /** Does the same through a view. */
    abstract void updateWeakly(V view, int number, RandomGenerator random);

    /** Makes a strong update, and enters it in the ledger if it is accepted. A type without one merges a weak one. */
    void updateStrongly(int number, RandomGenerator random) {
        updateWeakly(number, random);
        object.merge();
    }

    /** Makes an exact read while others update, and checks what can be known of it. */
    abstract void readExactly();

    /** Enters in the ledger all that the object holds, once the updates are over. */
    abstract void takeStock();

    /** Makes one update in one of the three ways, and now and then pulls, merges or closes the view that it used. */
    @Override
    public final void step(int number, RandomGenerator random) {
        switch (random.nextInt(8)) {
            case 0 -> updateStrongly(number, random);
            case 1, 2 -> stepOnFreeView(number, random);
            default -> {
                updateWeakly(number, random);
                maintain(object.local(), random);
            }
        }
    }

    @Override
    public final void interfere(RandomGenerator random) {
        if (random.nextBoolean()) {
            object.mergeAll();
        } else {
            readExactly();
        }
    }

    @Override
    public final void audit() {
        takeStock();
        assertThat(ledger.discrepancies()).as("discrepancies in %s", object).isEmpty();
    }

    private void stepOnFreeView(int number, RandomGenerator random) {
        V handedOver = freeViews.poll();
        V view = handedOver != null ? handedOver : object.newView();
        updateWeakly(view, number, random);
        if (maintain(view, random)) {
            freeViews.add(view);
        }
    }

    /** Returns whether the view is still open. */
    private static boolean maintain(LocalView view, RandomGenerator random) {
        switch (random.nextInt(200)) {
            case 0, 1 -> view.pull();
            case 2, 3 -> view.merge();
            case 4 -> {
                view.close();
                return false;
            }
            default -> {}
        }
        return true;
    }
}
