package io.mdt.ratis;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.testing.Folders;
import io.mdt.testing.RatisGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.util.SizeInBytes;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test's group of replicas in this JVM, with its clients. It closes them afterwards. */
final class Replicas implements AfterEachCallback {
    static final ConditionFactory SOON = Awaitility.await()
            .pollInterval(Duration.ofMillis(20))
            .atMost(Duration.ofMinutes(2))
            .pollInSameThread()
            .dontCatchUncaughtExceptions();

    RatisGroup group;
    final Ledger[] ledgers = new Ledger[3];
    final RaftServer[] servers = new RaftServer[3];
    Function<Ledger, StateMachine> machines = Ledger::newMachine;
    Consumer<RaftProperties> settings = properties -> {};

    private final List<AutoCloseable> others = new CopyOnWriteArrayList<>();

    /** Makes snapshots frequent, and the log's segments so small that each snapshot lets some be deleted. */
    static void snapshotOften(RaftProperties properties) {
        RaftServerConfigKeys.Snapshot.setAutoTriggerThreshold(properties, 50);
        RaftServerConfigKeys.Log.setPurgeGap(properties, 1);
        RaftServerConfigKeys.Log.setSegmentSizeMax(properties, SizeInBytes.valueOf("2KB"));
        RaftServerConfigKeys.Log.setPreallocatedSize(properties, SizeInBytes.valueOf("2KB"));
    }

    static String send(RaftClient client, String request) throws IOException {
        return textOf(client.io().send(Message.valueOf(request)));
    }

    static String read(RaftClient client, String request) throws IOException {
        return textOf(client.io().sendReadOnly(Message.valueOf(request)));
    }

    static String textOf(RaftClientReply reply) {
        assertThat(reply.isSuccess()).as("%s", reply).isTrue();
        return reply.getMessage().getContent().toStringUtf8();
    }

    void plan(int members) throws IOException {
        group = RatisGroup.of(Files.createTempDirectory("mdt-ratis"), members);
    }

    /** Starts a group, and returns a client of it. */
    RaftClient startAll(int members) throws IOException {
        plan(members);
        for (int member = 0; member < members; member++) {
            start(member);
        }
        return newClient();
    }

    void start(int member) throws IOException {
        RaftProperties properties = new RaftProperties();
        ParallelStateMachine.configure(properties);
        settings.accept(properties);
        ledgers[member] = new Ledger();
        servers[member] = group.start(member, machines.apply(ledgers[member]), properties);
    }

    RaftClient newClient() {
        return closeLater(group.newClient());
    }

    RaftServer.Division division(int member) throws IOException {
        return servers[member].getDivision(RatisGroup.ID);
    }

    static int leaderOf(RaftClient client) throws IOException {
        String id = client.io().send(Message.valueOf("get 0")).getServerId().toString();
        return Integer.parseInt(id.substring(id.indexOf('-') + 1));
    }

    /** Waits until a member's own state is this. */
    void awaitState(int member, String dump) {
        SOON.untilAsserted(() -> assertThat(division(member)
                        .getStateMachine()
                        .query(Message.valueOf("dump"))
                        .join()
                        .getContent()
                        .toStringUtf8())
                .isEqualTo(dump));
    }

    List<Path> snapshotsOf(int member) throws IOException {
        try (Stream<Path> files = Files.walk(group.folder().resolve("member-" + member))) {
            return files.filter(file -> file.getFileName().toString().matches("snapshot\\.\\d+_\\d+"))
                    .toList();
        }
    }

    <T extends AutoCloseable> T closeLater(T resource) {
        others.add(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        Stream.of(ledgers).filter(Objects::nonNull).forEach(ledger -> ledger.gate.countDown());
        for (AutoCloseable resource : others) {
            resource.close();
        }
        for (RaftServer server : servers) {
            if (server != null) {
                server.close();
            }
        }
        if (group != null) {
            Folders.delete(group.folder());
        }
    }
}
