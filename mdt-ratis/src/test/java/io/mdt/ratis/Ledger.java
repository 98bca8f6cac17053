package io.mdt.ratis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mdt.runtime.ordered.RequestClasses;
import io.mdt.types.counter.PNCounter;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A service in which every change of order shows. A request is a verb, a shard and a number, such as "mix 1 42". */
final class Ledger implements ReplicatedService<String> {
    final PNCounter total = PNCounter.create();
    /** A request "slow" holds on until this is opened. */
    final CountDownLatch gate = new CountDownLatch(1);

    final CountDownLatch slowHasStarted = new CountDownLatch(1);
    final AtomicInteger snapshotsRead = new AtomicInteger();
    /** Makes this replica, and no other, throw an error at a request "fragile". */
    volatile boolean fragile;

    private final long[] shards = new long[2];
    /** How often each number has been given to "once". */
    private final TreeMap<Long, Integer> occurrences = new TreeMap<>();

    ParallelStateMachine newMachine() {
        return ParallelStateMachine.builder(this).workers(2).merging(total).build();
    }

    @Override
    public RequestClasses<String> classes() {
        RequestClasses.Builder<String> classes = RequestClasses.<String>builder()
                .sequential("shard 0")
                .sequential("shard 1")
                .concurrent("add")
                .concurrent("total")
                .sequential("all")
                .conflict("add", "total");
        Stream.of("shard 0", "shard 1", "add", "total").forEach(other -> classes.conflict("all", other));
        return classes.build();
    }

    @Override
    public String classify(byte[] request) {
        String[] words = wordsOf(request);
        return switch (words[0]) {
            case "mix", "get", "slow", "fail", "fragile", "null" -> "shard " + words[1];
            case "add", "total" -> words[0];
            case "swap", "dump", "once" -> "all";
            case "reject" -> throw new RejectedExecutionException("the service's own pool is full");
            default -> throw new IllegalArgumentException("unknown verb: " + words[0]);
        };
    }

    @Override
    public byte[] execute(byte[] request) throws Exception {
        String[] words = wordsOf(request);
        int shard = Integer.parseInt(words[1]);
        long number = Long.parseLong(words[2]);
        Object reply = switch (words[0]) {
            case "mix" -> mix(shard, number);
            case "get" -> shards[shard];
            case "slow" -> {
                slowHasStarted.countDown();
                gate.await();
                yield mix(shard, number);
            }
            case "fail" -> throw new IOException("failed at " + mix(shard, number));
            case "fragile" -> {
                if (fragile) {
                    mix(shard, -1);
                    throw new AssertionError("planned");
                }
                yield mix(shard, number);
            }
            case "add" -> {
                total.weakAdd(number);
                yield "ok";
            }
            case "total" -> total.weakValue();
            case "swap" -> mix(0, shards[1]) + mix(1, total.sumThenReset());
            case "once" -> occurrences.merge(number, 1, Integer::sum);
            case "dump" -> Arrays.toString(shards) + " " + total.sum() + " " + occurrences;
            default -> null;
        };
        return reply == null ? null : reply.toString().getBytes(UTF_8);
    }

    /** Runs a request as a program with one thread would. */
    String runAlone(String request) {
        try {
            total.pull();
            return new String(execute(request.getBytes(UTF_8)), UTF_8);
        } catch (Exception failure) {
            return failure.getMessage();
        } finally {
            total.merge();
        }
    }

    /** It closes the stream, as a service may. */
    @Override
    public void writeSnapshot(OutputStream out) throws IOException {
        try (DataOutputStream data = new DataOutputStream(out)) {
            data.writeLong(shards[0]);
            data.writeLong(shards[1]);
            data.writeLong(total.sum());
            for (Map.Entry<Long, Integer> entry : occurrences.entrySet()) {
                data.writeLong(entry.getKey());
                data.writeInt(entry.getValue());
            }
        }
    }

    @Override
    public void readSnapshot(InputStream in) throws IOException {
        ByteBuffer data = ByteBuffer.wrap(in.readAllBytes());
        shards[0] = data.getLong();
        shards[1] = data.getLong();
        total.weakAdd(data.getLong() - total.sum());
        occurrences.clear();
        while (data.hasRemaining()) {
            occurrences.put(data.getLong(), data.getInt());
        }
        snapshotsRead.incrementAndGet();
    }

    private long mix(int shard, long number) {
        shards[shard] = 31 * shards[shard] + number;
        return shards[shard];
    }

    private static String[] wordsOf(byte[] request) {
        return (new String(request, UTF_8) + " 0 0").split(" ", -1);
    }
}
