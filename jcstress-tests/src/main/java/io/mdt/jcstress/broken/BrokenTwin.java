package io.mdt.jcstress.broken;

import io.mdt.jcstress.everytype.MergeAgainstMerge;
import io.mdt.jcstress.everytype.Scenario;
import io.mdt.jcstress.everytype.StrongReadAgainstMergeAll;
import io.mdt.jcstress.everytype.WeakUpdateAgainstMergeAll;
import io.mdt.jcstress.subject.Subject;

/** The twins that stand in for a type, each with the scenario that must catch it. */
public enum BrokenTwin {
    MERGE_WITHOUT_LOCK(MergeAgainstMerge.class) {
        @Override
        public Subject create() {
            return new MergeWithoutLock().asSubject();
        }
    },
    STRONG_READ_WITHOUT_LOCK(StrongReadAgainstMergeAll.class) {
        @Override
        public Subject create() {
            return new StrongReadWithoutLock().asSubject();
        }
    },
    ADD_APPLIED_TWICE(WeakUpdateAgainstMergeAll.class) {
        @Override
        public Subject create() {
            return new AddAppliedTwice().asSubject();
        }
    };

    private final Class<? extends Scenario> caughtBy;

    BrokenTwin(Class<? extends Scenario> caughtBy) {
        this.caughtBy = caughtBy;
    }

    public abstract Subject create();

    public Class<? extends Scenario> caughtBy() {
        return caughtBy;
    }
}
