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

/** The outcome is what the consumer dequeues, then what the producer finds after its put. A wake-up that is lost makes the test time out. */
@Description("A producer waits in put() while a consumer makes room in a full queue.")
@Outcome(id = "a, b", expect = ACCEPTABLE, desc = "The producer got the room.")
@Outcome(expect = FORBIDDEN, desc = "The capacity was passed, or an element was lost or handed out twice.")
public class PutAgainstDequeue {
    final HybridQueue<String> queue = HybridQueue.bounded(1);

    PutAgainstDequeue() {
        queue.strongEnqueue("a");
    }

    final void produce(LL_Result result) {
        try {
            queue.put("b");
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
        result.r2 = queue.strongDequeue();
    }

    @JCStressTest
    @State
    public static class WhileParking extends PutAgainstDequeue {
        @Actor
        public void producer(LL_Result result) {
            produce(result);
        }

        @Actor
        public void consumer(LL_Result result) {
            result.r1 = queue.strongDequeue();
        }
    }

    @JCStressTest
    @State
    public static class OnceParked extends PutAgainstDequeue {
        private final Waiter producer = new Waiter();

        @Actor
        public void producer(LL_Result result) {
            producer.register();
            produce(result);
        }

        @Actor
        public void consumer(LL_Result result) {
            producer.awaitParked();
            result.r1 = queue.strongDequeue();
        }
    }
}
