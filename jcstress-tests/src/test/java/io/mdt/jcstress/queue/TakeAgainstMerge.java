package io.mdt.jcstress.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.support.Waiter;
import io.mdt.types.queue.HybridQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** The outcome is what the consumer takes, then the size. A wake-up that is lost makes the test time out. */
@Description("A consumer waits in take() while a producer merges an element, or only enqueues it weakly.")
@Outcome(id = "a, 0", expect = ACCEPTABLE, desc = "The consumer took the element.")
@Outcome(expect = FORBIDDEN, desc = "The element was lost or handed out twice.")
public class TakeAgainstMerge {
    final HybridQueue<String> queue = HybridQueue.create();

    final void produce() {
        queue.weakEnqueue("a");
        queue.merge();
    }

    final void consume(LL_Result result) {
        try {
            result.r1 = queue.take();
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
        result.r2 = queue.size();
    }

    @JCStressTest
    @State
    public static class WhileParking extends TakeAgainstMerge {
        @Actor
        public void producer() {
            produce();
        }

        @Actor
        public void consumer(LL_Result result) {
            consume(result);
        }
    }

    @JCStressTest
    @State
    public static class OnceParked extends TakeAgainstMerge {
        private final Waiter consumer = new Waiter();

        @Actor
        public void producer() {
            consumer.awaitParked();
            produce();
        }

        @Actor
        public void consumer(LL_Result result) {
            consumer.register();
            consume(result);
        }
    }

    /** The view has given its first notice, so only the consumer's request can get it to give another. */
    @JCStressTest
    @State
    public static class WeakOnly extends TakeAgainstMerge {
        private final HybridQueue.View<String> view = queue.newView();

        public WeakOnly() {
            view.weakEnqueue("earlier");
            view.mergeAndDequeue();
        }

        @Actor
        public void producer() {
            view.weakEnqueue("a");
        }

        @Actor
        public void consumer(LL_Result result) {
            consume(result);
        }
    }

    /** With no view to watch, the consumer sleeps for good unless the new one wakes it. */
    @JCStressTest
    @State
    public static class WeakOnlyInANewView extends TakeAgainstMerge {
        @Actor
        public void producer() {
            queue.weakEnqueue("a");
        }

        @Actor
        public void consumer(LL_Result result) {
            consume(result);
        }
    }
}
