package io.mdt.jcstress.broken;

import io.mdt.jcstress.subject.Subject;

/** A counter whose threads look whether its one view is free and then take it, so that two can have it at once. */
final class BorrowWithoutCompareAndSet {
    private final Meeting bothHaveRead = new Meeting();
    private final LockedCounter counter = new LockedCounter();

    private volatile boolean borrowed;
    private volatile long pending;

    Subject asSubject() {
        return new Subject(
                counter,
                this::weakAdd,
                Subject.NO_STRONG_UPDATE,
                Subject.NO_WEAK_READ,
                Subject.NO_STRONG_READ,
                () -> pending);
    }

    private void weakAdd(int amount) {
        while (borrowed) {
            Thread.onSpinWait();
        }
        long sum = pending + amount;
        bothHaveRead.attend();
        borrowed = true;
        pending = sum;
        borrowed = false;
    }
}
