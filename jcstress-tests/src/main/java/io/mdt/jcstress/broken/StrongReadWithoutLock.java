package io.mdt.jcstress.broken;

/** A counter whose strong read takes no lock, so that it counts twice what a foreign merge moves meanwhile. */
final class StrongReadWithoutLock extends LockedCounter {
    private final Meeting beforeMerge = new Meeting();
    private final Meeting afterMerge = new Meeting();

    @Override
    long strongValue() {
        long pending = local().pending;
        beforeMerge.attend();
        afterMerge.attend();
        return value + pending;
    }

    @Override
    public void mergeAll() {
        beforeMerge.attend();
        super.mergeAll();
        afterMerge.attend();
    }
}
