package io.mdt.types.queue;

import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.stream.IntStream;

/**
 * Makes a JVM's very first drain in a full heap, where even linking a call fails, and prints how often each element came
 * out. With {@code -DinTarget=true}, the heap fills only as the target takes the third element.
 */
final class FirstDrainWithoutMemory extends AbstractCollection<Integer> {
    private final OutOfMemoryError preparedFailure = new OutOfMemoryError();

    private final int[] timesTaken = new int[5];
    private boolean fillsHeap = Boolean.getBoolean("inTarget");

    public static void main(String[] args) {
        new FirstDrainWithoutMemory().run();
    }

    private void run() {
        HybridQueue<Integer> queue = HybridQueue.bounded(timesTaken.length);
        IntStream.range(0, timesTaken.length).forEach(queue::strongEnqueue);
        add(queue.strongDequeue());
        queue.strongDrainTo(this, 0);
        Object[] reserve = IntStream.range(0, 20).mapToObj(piece -> new long[4]).toArray();
        if (!fillsHeap) {
            FullHeap.fill();
        }
        for (int attempt = 0; attempt < reserve.length; attempt++) {
            try {
                queue.strongDrainTo(this, timesTaken.length);
            } catch (OutOfMemoryError full) {
                reserve[attempt] = null;
            }
        }
        FullHeap.release();
        queue.strongDrainTo(this, timesTaken.length);
        System.out.println("taken: " + Arrays.toString(timesTaken) + ", room: "
                + queue.asBlockingQueue().remainingCapacity());
    }

    @Override
    public boolean add(Integer element) {
        if (element == 2 && fillsHeap) {
            fillsHeap = false;
            FullHeap.fill();
            throw preparedFailure;
        }
        timesTaken[element]++;
        return true;
    }

    @Override
    public Iterator<Integer> iterator() {
        return Collections.emptyIterator();
    }

    @Override
    public int size() {
        return 0;
    }
}
