package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.CounterMap;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.Z_Result;

/**
 * The outcome is whether every snapshot held a balance that there has been. A read passes the selling view first. A
 * race has only two actors, so one updates both views; Lincheck gives the sale and the refund a thread each.
 */
@Description("Sales in one view are each refunded in another, while a thread takes snapshots.")
@Outcome(id = "true", expect = ACCEPTABLE, desc = "Each snapshot held a prefix of the updates.")
@Outcome(expect = FORBIDDEN, desc = "A snapshot held an update without an earlier one.")
public class RefundAgainstSnapshot {
    private static final String KEY = "balance";
    private static final int MOST_SALES = 1024;
    private static final int SNAPSHOTS = 4;
    private static final int IDLE_VIEWS = 16;

    private final CounterMap<String> map =
            CounterMap.create(MergePolicy.manual().withSharedViews());
    private final CounterMap.View<String> selling = map.newView();
    private final CounterMap.View<String> refunding;

    /** The updater goes on until then, which keeps both actors on the same map. */
    private volatile boolean snapshotsAreOver;

    /** Idle views lengthen a read's way from the selling view to the refunding one. */
    protected RefundAgainstSnapshot() {
        for (int idle = 0; idle < IDLE_VIEWS; idle++) {
            map.newView();
        }
        refunding = map.newView();
    }

    protected final void sellAndRefundPrivately() {
        for (int sale = 0; sale < MOST_SALES && !snapshotsAreOver; sale++) {
            selling.weakAdd(KEY, 1);
            refunding.weakAdd(KEY, -1);
        }
    }

    final void sellAndRefundInASharedView() {
        for (int sale = 0; sale < MOST_SALES && !snapshotsAreOver; sale++) {
            selling.weakAdd(KEY, 1);
            map.weakAdd(KEY, -1);
        }
    }

    protected final void takeSnapshots(Z_Result result) {
        result.r1 = true;
        for (int snapshot = 0; snapshot < SNAPSHOTS; snapshot++) {
            long balance = map.snapshot().getOrDefault(KEY, 0L);
            result.r1 &= balance == 0 || balance == 1;
        }
        snapshotsAreOver = true;
    }

    @JCStressTest
    @State
    public static class PrivateViews extends RefundAgainstSnapshot {
        @Actor
        public void updater() {
            sellAndRefundPrivately();
        }

        @Actor
        public void reader(Z_Result result) {
            takeSnapshots(result);
        }
    }

    /** The first refund creates the shared view. */
    @JCStressTest
    @State
    public static class SharedView extends RefundAgainstSnapshot {
        @Actor
        public void updater() {
            sellAndRefundInASharedView();
        }

        @Actor
        public void reader(Z_Result result) {
            takeSnapshots(result);
        }
    }
}
