package io.mdt.jcstress.broken;

import io.mdt.jcstress.subject.DataType;
import io.mdt.jcstress.subject.Subject;

/** A real set that gets each weak add twice, which shows only if another thread removes the element in between. */
final class AddAppliedTwice {
    private final Subject set = DataType.SET.create();
    private final Meeting beforeRemove = new Meeting();
    private final Meeting afterRemove = new Meeting();

    Subject asSubject() {
        return new Subject(
                set.object(), this::weakAdd, set.strongUpdate(), set.weakRead(), set.strongRead(), this::exactRead);
    }

    private void weakAdd(int element) {
        set.weakUpdate().accept(element);
        beforeRemove.attend();
        afterRemove.attend();
        set.weakUpdate().accept(element);
    }

    private long exactRead() {
        beforeRemove.attend();
        long found = set.exactRead().getAsLong();
        afterRemove.attend();
        return found;
    }
}
