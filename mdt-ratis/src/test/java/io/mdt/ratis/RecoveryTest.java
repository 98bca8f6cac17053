package io.mdt.ratis;

import static io.mdt.ratis.Replicas.SOON;
import static io.mdt.ratis.Replicas.read;
import static io.mdt.ratis.Replicas.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.testing.ChildJvm;
import io.mdt.testing.NewThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.server.RaftServer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Replicas that stop, lag or are killed. */
class RecoveryTest {
    @RegisterExtension
    final Replicas replicas = new Replicas();

    @Test
    @Tag("thorough")
    void laggingReplicaCatchesUpBySnapshot() throws Exception {
        replicas.settings = Replicas::snapshotOften;
        RaftClient client = replicas.startAll(3);
        int lagging = (Replicas.leaderOf(client) + 1) % 3;
        fill(client, 10);
        replicas.servers[lagging].close();
        fill(client, 400);

        replicas.start(lagging);
        fill(client, 10);

        replicas.awaitState(lagging, read(client, "dump"));
        // The first was its own.
        assertThat(replicas.ledgers[lagging].snapshotsRead).hasValueGreaterThanOrEqualTo(2);
    }

    @Test
    @Tag("thorough")
    void allThreeRestartFromDiskAndKeepTwoSnapshotsEach() throws Exception {
        replicas.settings = Replicas::snapshotOften;
        RaftClient client = replicas.startAll(3);
        fill(client, 200);
        String before = read(client, "dump");

        for (RaftServer server : replicas.servers) {
            server.close();
        }
        for (int member = 0; member < 3; member++) {
            assertThat(replicas.snapshotsOf(member)).hasSizeBetween(1, 2);
            replicas.start(member);
        }

        assertThat(read(replicas.newClient(), "dump")).isEqualTo(before);
        for (int member = 0; member < 3; member++) {
            replicas.awaitState(member, before);
        }
    }

    @Test
    @Tag("thorough")
    void killingTheLeaderUnderLoadAndThenAllLosesAndRepeatsNothing() throws Exception {
        replicas.plan(3);
        ChildJvm[] processes = new ChildJvm[3];
        for (int member = 0; member < 3; member++) {
            processes[member] = replicas.closeLater(ReplicaProcess.start(replicas.group, member));
        }
        AtomicLong numbers = new AtomicLong();
        AtomicBoolean stop = new AtomicBoolean();
        List<CompletableFuture<Void>> clients = Stream.generate(replicas::newClient)
                .limit(4)
                .map(client -> CompletableFuture.runAsync(() -> load(client, numbers, stop), NewThreads.ONE_PER_TASK))
                .toList();
        SOON.until(() -> numbers.get() > 150);

        processes[Replicas.leaderOf(replicas.newClient())].kill();
        long atKill = numbers.get();
        SOON.until(() -> numbers.get() > atKill + 150);
        stop.set(true);
        clients.forEach(CompletableFuture::join);
        Stream.of(processes).forEach(ChildJvm::kill);
        for (int member = 0; member < 3; member++) {
            replicas.start(member);
        }

        Ledger model = new Ledger();
        LongStream.range(0, numbers.get()).forEach(number -> model.runAlone("once 0 " + number));
        for (int member = 0; member < 3; member++) {
            replicas.awaitState(member, model.runAlone("dump"));
        }
    }

    @Test
    void storageThatHoldsAnotherGroupIsNamedAsTheCause() throws Exception {
        replicas.plan(1);
        Files.createDirectories(replicas.group.folder().resolve("member-0").resolve(new UUID(0, 2).toString()));

        assertThatThrownBy(() -> replicas.start(0)).hasStackTraceContaining("holds another group");
    }

    @Test
    void replicaWithADamagedSnapshotRefusesToStartAndStartsOnceThatIsMended() throws Exception {
        send(replicas.startAll(1), "mix 1 9");
        replicas.servers[0].close();
        Path snapshot = replicas.snapshotsOf(0).get(0);

        for (Path file : List.of(snapshot, Path.of(snapshot + ".md5"))) {
            byte[] whole = Files.readAllBytes(file);
            Files.write(file, Arrays.copyOf(whole, 20));
            assertThatThrownBy(() -> replicas.start(0))
                    .hasStackTraceContaining(snapshot.getFileName().toString());
            assertThat(replicas.ledgers[0].snapshotsRead).hasValue(0);
            Files.write(file, whole);
        }

        replicas.start(0);
        assertThat(read(replicas.newClient(), "get 1")).isEqualTo("9");
    }

    private static void fill(RaftClient client, int requests) throws IOException {
        for (int request = 0; request < requests; request++) {
            send(client, List.of("once", "mix", "add").get(request % 3) + " " + request % 2 + " " + request);
        }
    }

    /** Sends each number once, until told to stop. */
    private static void load(RaftClient client, AtomicLong numbers, AtomicBoolean stop) {
        try {
            while (!stop.get()) {
                assertThat(send(client, "once 0 " + numbers.getAndIncrement())).isEqualTo("1");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
