package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.MergeableValue;
import java.util.stream.IntStream;

/** Threads search for the cheapest route, with a record as their shared state: merged by replay, and by a function. */
public final class BestRoute {
    private BestRoute() {}

    record Best(int route, int cost, long tried) {
        static final Best NONE = new Best(-1, Integer.MAX_VALUE, 0);

        Best after(int otherRoute, int otherCost) {
            return otherCost < cost ? new Best(otherRoute, otherCost, tried + 1) : new Best(route, cost, tried + 1);
        }

        static Best merge(Best base, Best mine, Best global) {
            Best cheaper = mine.cost < global.cost ? mine : global;
            return new Best(cheaper.route, cheaper.cost, global.tried + mine.tried - base.tried);
        }
    }

    public static void main(String[] args) {
        MergeableValue<Best> replayed = MergeableValue.create(Best.NONE, MergePolicy.every(1024));
        search(replayed);

        MergeableValue<Best> reconciled = MergeableValue.create(Best.NONE, Best::merge);
        search(reconciled);
    }

    private static void search(MergeableValue<Best> best) {
        IntStream.range(0, 100_000).parallel().forEach(route -> {
            int cost = costOf(route);
            best.weakUpdate(state -> state.after(route, cost));
        });
        System.out.println(best.snapshot());
    }

    private static int costOf(int route) {
        return 7 + Math.abs(route - 31_415);
    }
}
