package io.mdt.examples.replicas;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.ratis.ParallelStateMachine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.util.FileUtils;
import org.apache.ratis.util.NetUtils;
import org.apache.ratis.util.TimeDuration;

/** Starts three replicas of a {@link ShardedStore}, stops the leader while it writes, and shows that all agree. */
public final class Replicas {
    private static final String HOST = "127.0.0.1";
    private static final int KEYS = 6;

    private final Path folder;
    private final RaftGroup group;
    private final Map<RaftPeerId, RaftServer> servers = new HashMap<>();

    private Replicas(Path folder) throws IOException {
        List<RaftPeer> peers = new ArrayList<>();
        try (ServerSocket first = freePort();
                ServerSocket second = freePort();
                ServerSocket third = freePort()) {
            for (ServerSocket port : List.of(first, second, third)) {
                peers.add(RaftPeer.newBuilder()
                        .setId("replica-" + peers.size())
                        .setAddress(HOST + ":" + port.getLocalPort())
                        .build());
            }
        }
        this.folder = folder;
        // With a folder that lasts, the id must be the same at every start.
        this.group = RaftGroup.valueOf(RaftGroupId.randomId(), peers);
    }

    public static void main(String[] args) throws IOException {
        Replicas replicas = new Replicas(Files.createTempDirectory("replicas"));
        try (RaftClient client = replicas.newClient()) {
            replicas.run(client);
        } finally {
            for (RaftServer server : replicas.servers.values()) {
                server.close();
            }
            FileUtils.deleteFully(replicas.folder);
        }
    }

    private void run(RaftClient client) throws IOException {
        for (RaftPeer peer : group.getPeers()) {
            start(peer);
        }
        RaftPeerId leader = put(client, 0, 50).getServerId();
        requireNonNull(servers.remove(leader)).close();
        System.out.println("Stopped the leader, " + leader + ", after 50 writes.");
        System.out.println("The next 50 went to " + put(client, 50, 100).getServerId() + ".");
        start(group.getPeer(leader));

        for (RaftPeer peer : group.getPeers()) {
            // Each answers from its own state, once that has caught up.
            RaftClientReply reply = client.io().sendReadOnly(Message.valueOf("all"), peer.getId());
            System.out.println(
                    reply.getServerId() + ": " + reply.getMessage().getContent().toStringUtf8());
        }
    }

    private void start(RaftPeer peer) throws IOException {
        RaftProperties properties = new RaftProperties();
        ParallelStateMachine.configure(properties);
        GrpcConfigKeys.Server.setHost(properties, HOST);
        GrpcConfigKeys.Server.setPort(
                properties, NetUtils.createSocketAddr(peer.getAddress()).getPort());
        RaftServerConfigKeys.setStorageDir(
                properties, List.of(folder.resolve(peer.getId().toString()).toFile()));
        StateMachine machine =
                ParallelStateMachine.builder(new ShardedStore()).workers(4).build();
        RaftServer server = RaftServer.newBuilder()
                .setServerId(peer.getId())
                .setGroup(group)
                .setProperties(properties)
                .setStateMachine(machine)
                .setOption(RaftStorage.StartupOption.RECOVER)
                .build();
        servers.put(peer.getId(), server);
        server.start();
    }

    private RaftClient newClient() {
        return RaftClient.newBuilder()
                .setRaftGroup(group)
                .setProperties(new RaftProperties())
                .setRetryPolicy(
                        RetryPolicies.retryUpToMaximumCountWithFixedSleep(200, TimeDuration.valueOf(100, MILLISECONDS)))
                .build();
    }

    /** Returns the last reply. */
    private static RaftClientReply put(RaftClient client, int from, int to) throws IOException {
        for (int value = from; ; value++) {
            RaftClientReply reply = client.io().send(Message.valueOf("put k" + value % KEYS + " " + value));
            if (value == to - 1) {
                return reply;
            }
        }
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }
}
