package io.mdt.jcstress.broken;

/** A counter whose merge takes no lock, so that one of two merges overwrites the other. */
final class MergeWithoutLock extends LockedCounter {
    private final Meeting bothHaveRead = new Meeting();

    @Override
    void mergeAsOwner(View view) {
        long merged = value + view.takePending();
        bothHaveRead.attend();
        value = merged;
        view.pull();
    }
}
