package io.mdt.types.contract;

import static io.mdt.types.testing.DataType.Feature.LOCAL_READS;
import static io.mdt.types.testing.DataType.Feature.STRONG_UPDATES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Operations;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Worker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;

class LifeCycleTest {
    @AutoClose
    private final Worker other = new Worker();

    @ForEachType
    void aThreadHasOneViewPerObject(DataType type) {
        Mergeable<?> object = type.create().object();
        LocalView view = object.local();

        assertThat(object.local()).isSameAs(view);
        assertThat(view)
                .isNotIn(
                        other.call(object::local),
                        object.newView(),
                        type.create().object().local());
    }

    @ForEachType(with = LOCAL_READS)
    void theFirstWeakReadCreatesTheViewAndTakesItsSnapshot(DataType type) {
        Subject subject = type.create();
        other.run(() -> subject.operations().weakUpdate(0));
        other.run(subject.object()::merge);
        assertThat(subject.operations().weakCount()).isEqualTo(1);

        other.run(() -> subject.operations().weakUpdate(1));
        other.run(subject.object()::merge);
        assertThat(subject.operations().weakCount()).isEqualTo(1);
    }

    /** A view would hold on to its thread until the next sweep, and none comes. */
    @ForEachType
    void strongAndExactOperationsCreateNoView(DataType type) {
        Subject subject = type.create();
        other.run(() -> {
            if (type.has(STRONG_UPDATES)) {
                subject.operations().strongUpdate(0);
            }
            subject.object().mergeAll();
            assertThat(subject.operations().strongCount()).isEqualTo(subject.exactCount());
            assertThat(subject.object().toString()).isNotEmpty();
        });

        Await.collected(other.closeAndForget());
        assertThat(subject.mergedCount()).isEqualTo(type.has(STRONG_UPDATES) ? 1 : 0);
    }

    @ForEachType
    void mergeAllLetsGoOfADeadThread(DataType type) {
        Subject subject = type.create();
        other.run(() -> subject.operations().weakUpdate(0));
        Reference<Thread> thread = other.closeAndForget();

        subject.object().mergeAll();

        Await.collected(thread);
        assertThat(subject.mergedCount()).isEqualTo(1);
    }

    @ForEachType
    void newViewsMergeADeadThreadsView(DataType type) {
        Subject subject = type.create();
        Worker.runAndDie(() -> subject.operations().weakUpdate(0));

        for (int arrival = 0; arrival < 100; arrival++) {
            subject.object().newView().close();
        }

        assertThat(subject.mergedCount()).isEqualTo(1);
    }

    @ForEachType
    void aDroppedObjectIsCollectedWhileItsThreadsLiveOn(DataType type) {
        Await.collected(useAndDrop(type));
    }

    @ForEachType
    void aClosedViewIsMergedAndRefusesUpdatesPullsAndMerges(DataType type) {
        Subject subject = type.create();
        Subject.View closed = subject.newView();
        closed.operations().weakUpdate(0);

        closed.view().close();
        assertThat(subject.mergedCount()).isEqualTo(1);

        assertThatIllegalStateException().isThrownBy(() -> closed.operations().weakUpdate(1));
        assertThatIllegalStateException().isThrownBy(closed.view()::pull);
        assertThatIllegalStateException().isThrownBy(closed.view()::merge);
        if (type.has(STRONG_UPDATES)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> closed.operations().strongUpdate(2));
        }
        closed.view().close();
        assertThat(closed.view().hasPending()).isFalse();
        assertThat(subject.exactCount()).isEqualTo(1);
    }

    @ForEachType(with = LOCAL_READS)
    void aClosedViewStillReads(DataType type) {
        Subject subject = type.create();
        Subject.View closed = subject.newView();
        closed.operations().weakUpdate(0);
        closed.view().close();
        subject.operations().weakUpdate(1);
        subject.object().merge();

        assertThat(closed.operations().weakCount()).isEqualTo(1);
        assertThat(closed.operations().strongCount()).isEqualTo(2);
    }

    @ForEachType
    void aThreadThatClosesItsViewGetsANewOne(DataType type) {
        Subject subject = type.create();
        LocalView first = subject.object().local();
        subject.operations().weakUpdate(0);

        first.close();
        subject.operations().weakUpdate(1);

        assertThat(subject.object().local()).isNotSameAs(first);
        assertThat(subject.exactCount()).isEqualTo(2);
    }

    @ForEachType
    void anUntiedViewOutlivesItsCreatorAndCanBeHandedOver(DataType type) {
        Subject subject = type.create();
        Subject.View untied = other.call(subject::newView);
        other.run(() -> untied.operations().weakUpdate(0));
        other.close();
        subject.object().mergeAll();

        untied.operations().weakUpdate(1);

        assertThat(subject.exactCount()).isEqualTo(2);
    }

    @ForEachType
    void usingAnotherThreadsViewFailsAnAssertion(DataType type) {
        Subject subject = type.create();
        Subject.View foreign = other.call(subject::local);
        LocalView view = foreign.view();
        Operations operations = foreign.operations();
        List<ThrowingCallable> misuses = new ArrayList<>(
                List.of(view::pull, view::merge, view::close, view::hasPending, () -> operations.weakUpdate(0)));
        if (type.has(LOCAL_READS)) {
            misuses.add(operations::weakCount);
            misuses.add(operations::strongCount);
        }
        if (type.has(STRONG_UPDATES)) {
            misuses.add(() -> operations.strongUpdate(1));
        }

        assertThat(misuses).allSatisfy(misuse -> assertThatThrownBy(misuse).isInstanceOf(AssertionError.class));
        assertThat(subject.exactCount()).isZero();
    }

    /** The view reaches the object's contents, so it is the one to watch. */
    private Reference<LocalView> useAndDrop(DataType type) {
        Subject subject = type.create(MergePolicy.within(Duration.ofHours(1)));
        other.run(() -> subject.operations().weakUpdate(0));
        subject.operations().weakUpdate(1);
        return new WeakReference<>(subject.object().local());
    }
}
