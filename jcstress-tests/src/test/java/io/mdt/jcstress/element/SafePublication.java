package io.mdt.jcstress.element;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.set.OrSet;
import io.mdt.types.value.MergeableValue;
import java.util.Collection;
import java.util.Comparator;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The outcome is the plain field of the element that the reader finds. The writer never merges. */
@Description("A thread fills in an element and adds it weakly while another thread's exact read looks for it.")
@Outcome(id = "-1", expect = ACCEPTABLE, desc = "The reader came too early to find the element.")
@Outcome(id = "42", expect = ACCEPTABLE, desc = "The reader found the element filled in.")
@Outcome(expect = FORBIDDEN, desc = "The reader found the element before its field.")
public class SafePublication {
    private static final int ABSENT = -1;

    /** Its field is neither final nor volatile, so only the type that carries it can publish it. */
    static final class Element {
        int field;

        static Element filledIn() {
            Element element = new Element();
            element.field = 42;
            return element;
        }
    }

    static int fieldOf(Element element) {
        return element == null ? ABSENT : element.field;
    }

    static int fieldOfAny(Collection<Element> elements) {
        return elements.isEmpty() ? ABSENT : elements.iterator().next().field;
    }

    @JCStressTest
    @State
    public static class ThroughBag extends SafePublication {
        private final AddOnlyBag<Element> bag = AddOnlyBag.create();

        @Actor
        public void writer() {
            bag.weakAdd(Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = fieldOfAny(bag.snapshot());
        }
    }

    @JCStressTest
    @State
    public static class ThroughSet extends SafePublication {
        private final OrSet<Element> set = OrSet.create(Comparator.comparingInt(element -> element.field));

        @Actor
        public void writer() {
            set.weakAdd(Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = fieldOfAny(set.snapshot());
        }
    }

    @JCStressTest
    @State
    public static class ThroughQueue extends SafePublication {
        private final HybridQueue<Element> queue = HybridQueue.create();

        @Actor
        public void writer() {
            queue.weakEnqueue(Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            queue.mergeAll();
            result.r1 = fieldOf(queue.strongDequeue());
        }
    }

    /** A first enqueue reserves room under the merge lock, so one comes before the race. */
    @JCStressTest
    @State
    public static class ThroughBoundedQueue extends SafePublication {
        private final HybridQueue<Element> queue = HybridQueue.bounded(1024);
        private final HybridQueue.View<Element> view = queue.newView();

        public ThroughBoundedQueue() {
            view.weakEnqueue(new Element());
            view.mergeAndDequeue();
        }

        @Actor
        public void writer() {
            view.weakEnqueue(Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            queue.mergeAll();
            result.r1 = fieldOf(queue.strongDequeue());
        }
    }

    @JCStressTest
    @State
    public static class ThroughDeque extends SafePublication {
        private final WorkDeque<Element> deque = WorkDeque.create();

        @Actor
        public void writer() {
            deque.push(Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = fieldOf(deque.steal());
        }
    }

    /** It merges three ways, since a replay would fill in another element on the reader's own thread. */
    @JCStressTest
    @State
    public static class ThroughValue extends SafePublication {
        private final Element initial = new Element();
        private final MergeableValue<Element> value = MergeableValue.create(initial, (base, mine, global) -> mine);

        @Actor
        public void writer() {
            value.weakUpdate(previous -> Element.filledIn());
        }

        @Actor
        public void reader(I_Result result) {
            Element element = value.snapshot();
            result.r1 = element == initial ? ABSENT : element.field;
        }
    }
}
