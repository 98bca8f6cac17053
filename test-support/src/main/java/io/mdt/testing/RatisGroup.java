package io.mdt.testing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.util.TimeDuration;

/**
 * Ratis servers over gRPC on loopback, one for each port. Any process can start a member from the same two values.
 *
 * @param folder where each member gets a folder of its own
 */
public record RatisGroup(Path folder, List<Integer> ports) {
    public static final RaftGroupId ID = RaftGroupId.valueOf(new UUID(0, 1));

    public static RatisGroup of(Path folder, int members) {
        return new RatisGroup(
                folder, Stream.generate(Loopback::freePort).limit(members).toList());
    }

    public static RaftPeerId peer(int member) {
        return RaftPeerId.valueOf("replica-" + member);
    }

    public RaftGroup group() {
        return RaftGroup.valueOf(
                ID,
                IntStream.range(0, ports.size())
                        .mapToObj(member -> RaftPeer.newBuilder()
                                .setId(peer(member))
                                .setAddress(Loopback.HOST + ":" + ports.get(member))
                                .build())
                        .toList());
    }

    /** Starts a member, from its folder if it has run before. */
    public RaftServer start(int member, StateMachine machine, RaftProperties properties) throws IOException {
        GrpcConfigKeys.Server.setHost(properties, Loopback.HOST);
        GrpcConfigKeys.Server.setPort(properties, ports.get(member));
        RaftServerConfigKeys.setStorageDir(
                properties, List.of(folder.resolve("member-" + member).toFile()));
        // On a busy machine, Ratis's own 150 ms would depose leaders all the time.
        RaftServerConfigKeys.Rpc.setTimeoutMin(properties, TimeDuration.valueOf(1, SECONDS));
        RaftServerConfigKeys.Rpc.setTimeoutMax(properties, TimeDuration.valueOf(2, SECONDS));
        RaftServerConfigKeys.Rpc.setFirstElectionTimeoutMin(properties, TimeDuration.valueOf(300, MILLISECONDS));
        RaftServerConfigKeys.Rpc.setFirstElectionTimeoutMax(properties, TimeDuration.valueOf(700, MILLISECONDS));
        RaftServer server = RaftServer.newBuilder()
                .setServerId(peer(member))
                .setGroup(group())
                .setProperties(properties)
                .setStateMachine(machine)
                .setOption(RaftStorage.StartupOption.RECOVER)
                .build();
        try {
            server.start();
        } catch (IOException | RuntimeException failure) {
            server.close();
            throw failure;
        }
        return server;
    }

    public RaftClient newClient() {
        return RaftClient.newBuilder()
                .setRaftGroup(group())
                .setProperties(new RaftProperties())
                .setRetryPolicy(
                        RetryPolicies.retryUpToMaximumCountWithFixedSleep(600, TimeDuration.valueOf(100, MILLISECONDS)))
                .build();
    }
}
