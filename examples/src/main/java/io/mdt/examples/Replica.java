package io.mdt.examples;

import io.mdt.runtime.ordered.EarlyScheduler;
import io.mdt.runtime.ordered.RequestClasses;
import io.mdt.types.counter.PNCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Two replicas of a counter apply one log, each on several threads, and give the same replies. */
public final class Replica {
    private enum Op {
        READ,
        ADD,
        RESET
    }

    private Replica() {}

    public static void main(String[] args) {
        List<Op> log = List.of(Op.ADD, Op.ADD, Op.ADD, Op.READ, Op.READ, Op.ADD, Op.RESET, Op.ADD, Op.READ);
        System.out.println("2 workers: " + apply(log, 2));
        System.out.println("4 workers: " + apply(log, 4));
    }

    private static List<String> apply(List<Op> log, int workers) {
        PNCounter total = PNCounter.create();
        List<CompletableFuture<String>> replies = new ArrayList<>();
        RequestClasses<Op> classes = RequestClasses.<Op>builder()
                .concurrent(Op.READ)
                .concurrent(Op.ADD)
                .sequential(Op.RESET)
                .conflict(Op.READ, Op.ADD)
                .conflict(Op.RESET, Op.READ)
                .conflict(Op.RESET, Op.ADD)
                .build();
        try (EarlyScheduler<Op> replica =
                EarlyScheduler.builder(classes).workers(workers).merging(total).build()) {
            for (Op op : log) {
                replies.add(replica.submit(op, request(op, total)));
            }
        }
        return replies.stream().map(CompletableFuture::join).toList();
    }

    private static Callable<String> request(Op op, PNCounter total) {
        return switch (op) {
            case READ -> () -> "is " + total.weakValue();
            case RESET -> () -> "was " + total.sumThenReset();
            case ADD ->
                () -> {
                    total.weakIncrement();
                    return "ok"; // Adds run in any order, so the reply must not tell the total.
                };
        };
    }
}
