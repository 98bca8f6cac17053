package io.mdt.jcstress.everytype;

import io.mdt.core.LocalView;
import io.mdt.jcstress.subject.Subject;

/**
 * The actors and outcomes of one race, on a subject of any type. The build makes a jcstress test of each permitted
 * subclass for each data type that has what it {@link Needs}, unless it {@link Skips} the type.
 */
public abstract sealed class Scenario
        permits BorrowAgainstBorrow,
                BorrowAgainstMergeAll,
                CloseAgainstMergeAll,
                FirstUseAgainstFirstUse,
                MergeAgainstMerge,
                OwnerAgainstMergeAll,
                StrongAgainstStrong,
                StrongReadAgainstMerge,
                StrongReadAgainstMergeAll,
                WeakReadAgainstMerge,
                WeakUpdateAgainstMergeAll {
    private final Subject subject;

    Scenario(Subject subject) {
        this.subject = subject;
    }

    final void weakUpdate(int update) {
        subject.weakUpdate().accept(update);
    }

    final void strongUpdate(int update) {
        subject.strongUpdate().accept(update);
    }

    final long weakRead() {
        return subject.weakRead().getAsLong();
    }

    final long strongRead() {
        return subject.strongRead().getAsLong();
    }

    final long exactRead() {
        return subject.exactRead().getAsLong();
    }

    final LocalView local() {
        return subject.object().local();
    }

    final void merge() {
        subject.object().merge();
    }

    final void mergeAll() {
        subject.object().mergeAll();
    }
}
