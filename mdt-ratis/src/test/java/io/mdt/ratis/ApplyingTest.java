package io.mdt.ratis;

import static io.mdt.ratis.Replicas.SOON;
import static io.mdt.ratis.Replicas.read;
import static io.mdt.ratis.Replicas.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.testing.NewThreads;
import io.mdt.testing.RatisGroup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.exceptions.StateMachineException;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.util.LifeCycle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Replies and state are those of one thread that runs the log. */
class ApplyingTest {
    @RegisterExtension
    final Replicas replicas = new Replicas();

    @Test
    void randomRequestsOfSeveralClientsGetTheRepliesOfOneThread() throws Exception {
        int leader = Replicas.leaderOf(replicas.startAll(3));
        Map<Long, String> replies = new HashMap<>();

        IntStream.range(0, 4)
                .mapToObj(seed -> CompletableFuture.supplyAsync(
                        () -> sendAtRandom(replicas.newClient(), seed), NewThreads.ONE_PER_TASK))
                .toList()
                .forEach(ofClient -> replies.putAll(ofClient.join()));

        assertThat(replies).hasSize(600);
        Ledger model = new Ledger();
        RaftLog log = replicas.division(leader).getRaftLog();
        SOON.until(() -> log.getLastCommittedIndex() >= Collections.max(replies.keySet()));
        for (long index : new TreeSet<>(replies.keySet())) {
            String request =
                    log.get(index).getStateMachineLogEntry().getLogData().toStringUtf8();
            assertThat(replies.get(index)).as("entry %d, %s", index, request).isEqualTo(model.runAlone(request));
        }
        for (int member = 0; member < 3; member++) {
            replicas.awaitState(member, model.runAlone("dump"));
        }
    }

    @Test
    void readSeesAnAcknowledgedWriteWhileAnEarlierRequestStillRuns() throws Exception {
        assertThat(faultsAroundASlowWrite()).isEmpty();
    }

    @Test
    @Tag("thorough")
    void twinThatPublishesTheHighestIndexIsCaught() throws Exception {
        replicas.machines = HighestIndexTwin::new;

        assertThat(faultsAroundASlowWrite())
                .containsExactly(
                        "the applied index passed a running request", "a read missed an earlier committed write");
    }

    @Test
    void requestThatFailsFailsAloneAndAlikeOnEveryReplica() throws Exception {
        RaftClient client = replicas.startAll(3);
        Map<String, String> failures = Map.of(
                "frobnicate",
                "unknown verb",
                "reject",
                "own pool",
                "mix 9",
                "unknown request class",
                "null 0",
                "the reply",
                "get 0 x",
                "For input string");

        assertThatThrownBy(() -> send(client, "fail 0 3"))
                .isInstanceOf(StateMachineException.class)
                .hasMessageContaining("failed at 3");
        assertThat(read(client, "get 0")).isEqualTo("3");
        failures.forEach((request, message) -> {
            assertThatThrownBy(() -> send(client, request))
                    .isInstanceOf(StateMachineException.class)
                    .hasMessageContaining(message);
            assertThatThrownBy(() -> read(client, request))
                    .isInstanceOf(StateMachineException.class)
                    .hasMessageContaining(message);
        });
        assertThatThrownBy(() -> send(client, "mix 1 1 " + "x".repeat(4 << 20)))
                .isInstanceOf(StateMachineException.class)
                .hasMessageContaining("byte-limit");

        RaftClientReply last = client.io().send(Message.valueOf("mix 1 4"));
        for (int member = 0; member < 3; member++) {
            replicas.awaitState(member, "[3, 4] 0 {}");
            assertThat(Replicas.textOf(client.io()
                            .sendStaleRead(Message.valueOf("get 1"), last.getLogIndex(), RatisGroup.peer(member))))
                    .isEqualTo("4");
        }
    }

    @Test
    @Tag("thorough")
    void errorStopsItsReplicaAndTheClientGetsItsReplyFromAnother() throws Exception {
        RaftClient client = replicas.startAll(3);
        send(client, "mix 0 1");
        int leader = Replicas.leaderOf(client);
        replicas.ledgers[leader].fragile = true;

        assertThat(send(client, "fragile 0 2")).isEqualTo("33");

        SOON.until(() -> replicas.division(leader).getInfo().getLifeCycleState() == LifeCycle.State.CLOSED);
        assertThat(replicas.snapshotsOf(leader)).isEmpty();
        assertThat(read(client, "get 0")).isEqualTo("33");
        replicas.servers[leader].close();
        replicas.start(leader);
        replicas.awaitState(leader, "[33, 0] 0 {}");
    }

    @Test
    @Tag("thorough")
    void errorOnAFollowerStopsOnlyThat() throws Exception {
        RaftClient client = replicas.startAll(3);
        int follower = (Replicas.leaderOf(client) + 1) % 3;
        replicas.ledgers[follower].fragile = true;

        assertThat(send(client, "fragile 0 2")).isEqualTo("2");

        SOON.until(() -> replicas.division(follower).getInfo().getLifeCycleState() == LifeCycle.State.CLOSED);
        assertThat(send(client, "mix 0 1")).isEqualTo("63");
    }

    @Test
    void closingTheServerEndsTheThreads() throws Exception {
        RaftClient client = replicas.startAll(1);
        assertThat(read(client, "get 0")).isEqualTo("0");
        assertThat(threadsOfMachines()).isGreaterThanOrEqualTo(3);

        replicas.servers[0].close();

        SOON.until(() -> threadsOfMachines() == 0);
    }

    @Test
    void settingsOfRatisThatWouldBreakReadsAreRefused() throws Exception {
        replicas.plan(1);

        replicas.settings = properties -> RaftServerConfigKeys.Log.setLogMetadataEnabled(properties, false);
        assertThatThrownBy(() -> replicas.start(0)).hasStackTraceContaining("log-metadata.enabled");
        replicas.settings = properties -> RaftServerConfigKeys.Read.ReadIndex.setType(
                properties, RaftServerConfigKeys.Read.ReadIndex.Type.APPLIED_INDEX);
        assertThatThrownBy(() -> replicas.start(0)).hasStackTraceContaining("APPLIED_INDEX");
    }

    @Test
    void readsThatPileUpBehindASlowRequestAreRefused() throws Exception {
        RaftClient client = replicas.startAll(1);
        CompletableFuture<RaftClientReply> slow = client.async().send(Message.valueOf("slow 0 5"));
        replicas.ledgers[0].slowHasStarted.await();
        StateMachine machine = replicas.division(0).getStateMachine();

        List<CompletableFuture<Message>> reads = Stream.generate(() -> machine.query(Message.valueOf("get 0")))
                .limit(10_000)
                .toList();

        assertThat(reads.get(9_999)).isCompletedExceptionally();
        replicas.ledgers[0].gate.countDown();
        assertThat(reads.get(0).join().getContent().toStringUtf8()).isEqualTo(Replicas.textOf(slow.join()));
    }

    @Test
    void badSettingsAreRefusedByName() throws Exception {
        ParallelStateMachine.Builder<String> builder = ParallelStateMachine.builder(new Ledger());

        assertThatNullPointerException()
                .isThrownBy(() -> ParallelStateMachine.builder(null))
                .withMessage("service");
        assertThatNullPointerException()
                .isThrownBy(() -> ParallelStateMachine.configure(null))
                .withMessage("properties");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.workers(0))
                .withMessageStartingWith("workers");
        builder.build();
        assertThatIllegalStateException().isThrownBy(builder::build).withMessageContaining("a service of its own");
    }

    /** Returns each request's reply, or the message of its failure, by its index in the log. */
    private static Map<Long, String> sendAtRandom(RaftClient client, int seed) {
        List<String> verbs = List.of("mix", "mix", "mix", "get", "add", "add", "total", "swap");
        Random random = new Random(seed);
        List<CompletableFuture<RaftClientReply>> replies = IntStream.range(0, 150)
                .mapToObj(index ->
                        verbs.get(random.nextInt(verbs.size())) + " " + random.nextInt(2) + " " + random.nextInt(100))
                .map(request -> client.async().send(Message.valueOf(request)))
                .toList();
        return replies.stream()
                .map(CompletableFuture::join)
                .collect(Collectors.toMap(RaftClientReply::getLogIndex, Replicas::textOf));
    }

    /** Returns what a slow write, a later quick one, and reads of both have shown that they should not. */
    private List<String> faultsAroundASlowWrite() throws Exception {
        RaftClient client = replicas.startAll(3);
        int leader = Replicas.leaderOf(client);
        CompletableFuture<RaftClientReply> slow = replicas.newClient().async().send(Message.valueOf("slow 0 5"));
        replicas.ledgers[leader].slowHasStarted.await();
        assertThat(send(client, "mix 1 7")).isEqualTo("7");

        List<String> faults = new ArrayList<>();
        if (!read(client, "get 1").equals("7")) {
            faults.add("a read missed the acknowledged write");
        }
        StateMachine machine = replicas.division(leader).getStateMachine();
        long published = machine.getLastAppliedTermIndex().getIndex();
        CompletableFuture<Message> behindSlow = machine.query(Message.valueOf("get 0"));
        Stream.of(replicas.ledgers).forEach(ledger -> ledger.gate.countDown());
        if (published >= slow.join().getLogIndex()) {
            faults.add("the applied index passed a running request");
        }
        if (!behindSlow.join().getContent().toStringUtf8().equals("5")) {
            faults.add("a read missed an earlier committed write");
        }
        SOON.until(
                () -> machine.getLastAppliedTermIndex().getIndex() > slow.join().getLogIndex());
        return faults;
    }

    private static long threadsOfMachines() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("mdt-ratis"))
                .count();
    }
}
