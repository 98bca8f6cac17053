package io.mdt.jmh.ratis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.ratis.ParallelStateMachine;
import io.mdt.ratis.ReplicatedService;
import io.mdt.runtime.ordered.RequestClasses;
import io.mdt.testing.Folders;
import io.mdt.testing.RatisGroup;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One Ratis server with its log on disk gets rounds of writes, which compute for a given time and go to 8 shards in turn. They
 * are handed over within the process, so that no client takes a core. The rival applies them on Ratis's own thread.
 */
@Threads(1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ApplyBenchmark extends AbstractBenchmark {
    private static final int COMMANDS = 400;
    private static final int SHARDS = 8;
    /** At 3 GHz. */
    private static final int TOKENS_PER_MICROSECOND = 500;

    @Param({MDT, "sequential apply"})
    public String contender;

    @Param({"10", "100", "500", "2000"})
    public int micros;

    @Param("2")
    public int workers;

    private final ClientId client = ClientId.randomId();
    private final Shards shards = new Shards();
    private RatisGroup group;
    private RaftServer server;
    private long calls;

    @Setup
    public void start() throws IOException, InterruptedException {
        StateMachine machine = switch (contender) {
            case MDT -> ParallelStateMachine.builder(shards).workers(workers).build();
            case "sequential apply" -> new Sequential();
            default -> throw unknown(contender);
        };
        group = RatisGroup.of(Files.createTempDirectory("mdt-ratis"), 1);
        server = group.start(0, machine, new RaftProperties());
        while (!server.getDivision(RatisGroup.ID).getInfo().isLeaderReady()) {
            MILLISECONDS.sleep(10);
        }
    }

    @Benchmark
    @OperationsPerInvocation(COMMANDS)
    public void runRound() throws IOException {
        List<CompletableFuture<RaftClientReply>> replies = new ArrayList<>();
        for (int command = 0; command < COMMANDS; command++) {
            replies.add(server.submitClientRequestAsync(RaftClientRequest.newBuilder()
                    .setClientId(client)
                    .setServerId(server.getId())
                    .setGroupId(RatisGroup.ID)
                    .setCallId(++calls)
                    .setMessage(Message.valueOf(ByteString.copyFrom(new byte[] {(byte) (command % SHARDS)})))
                    .setType(RaftClientRequest.writeRequestType())
                    .build()));
        }
        replies.forEach(CompletableFuture::join);
        checkTotal("commands", calls, LongStream.of(shards.counts).sum());
    }

    @TearDown
    public void stop() throws IOException {
        server.close();
        Folders.delete(group.folder());
    }

    private final class Shards implements ReplicatedService<Integer> {
        final long[] counts = new long[SHARDS];

        @Override
        public RequestClasses<Integer> classes() {
            RequestClasses.Builder<Integer> classes = RequestClasses.builder();
            IntStream.range(0, SHARDS).forEach(classes::sequential);
            return classes.build();
        }

        @Override
        public Integer classify(byte[] request) {
            return (int) request[0];
        }

        @Override
        public byte[] execute(byte[] request) {
            Blackhole.consumeCPU((long) micros * TOKENS_PER_MICROSECOND);
            counts[request[0]]++;
            return request;
        }

        @Override
        public void writeSnapshot(OutputStream out) {
            throw new UnsupportedOperationException("the benchmark's server takes no snapshots");
        }

        @Override
        public void readSnapshot(InputStream in) {
            throw new UnsupportedOperationException("the benchmark's server takes no snapshots");
        }
    }

    private final class Sequential extends BaseStateMachine {
        @Override
        public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
            LogEntryProto entry = transaction.getLogEntry();
            byte[] reply =
                    shards.execute(entry.getStateMachineLogEntry().getLogData().toByteArray());
            updateLastAppliedTermIndex(entry.getTerm(), entry.getIndex());
            return CompletableFuture.completedFuture(Message.valueOf(ByteString.copyFrom(reply)));
        }
    }
}
