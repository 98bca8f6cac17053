package io.mdt.cluster;

import static io.mdt.cluster.Fixture.SOON;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** A process that does what its input says, for the tests to pause and kill. Its argument is a JDBC URL. */
final class Client {
    static final int MOST_PENDING_KEYS = 20_000;
    static final long LIMIT = 1000;

    private final Faults faults;
    private final Cluster cluster;
    private final BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));

    private Client(Db db) {
        // A file's own way in, which names a missing driver, is tried first.
        db.builder().open().close();
        faults = new Faults(db);
        cluster = faults.builder()
                .syncEvery(Fixture.NEVER)
                .sessionTimeout(Duration.ofSeconds(2))
                .maxPendingKeys(MOST_PENDING_KEYS)
                .onFailure(failure -> System.out.println("failure " + failure.getMessage()))
                .open();
    }

    public static void main(String[] arguments) throws IOException {
        Client client = new Client(new Db(arguments[0]));
        for (String line = client.input.readLine(); line != null; line = client.input.readLine()) {
            client.obey(line.split(" ", -1));
        }
    }

    private void obey(String[] words) {
        switch (words[0]) {
            case "add" -> {
                cluster.counter("hits").weakAdd(Long.parseLong(words[1]));
                cluster.counterMap("usage").weakAdd("acme", Long.parseLong(words[1]));
            }
            case "sync" -> {
                cluster.sync();
                System.out.println("synced");
            }
            case "acquire" -> {
                if (cluster.quota("calls", LIMIT).tryAcquire(Long.parseLong(words[1]))) {
                    System.out.println("granted");
                }
            }
            case "close" -> {
                cluster.close();
                System.out.println("closed");
            }
            case "echo" -> System.out.println(words[1]);
            case "exit" -> System.exit(0);
            case "die-at" -> dieAt(Integer.parseInt(words[1]));
            case "lose-reply" -> loseReplyAndWait();
            case "outage" -> updateDuringOutage();
            default -> throw new IllegalArgumentException(words[0]);
        }
    }

    /** Halting runs no hook and closes nothing, as a kill does. */
    private void dieAt(int lastStep) {
        AtomicInteger steps = new AtomicInteger();
        faults.hook = step -> {
            // To die before a statement is to die after the one before it.
            if (step.answered() && steps.incrementAndGet() == lastStep) {
                Runtime.getRuntime().halt(1);
            }
        };
    }

    /** The caller of {@code sync} reads no input meanwhile, so the next line is this hook's. */
    private void loseReplyAndWait() {
        faults.hook = step -> {
            if (step.isCommitOfBatch()) {
                faults.hook = later -> {};
                SOON.until(() -> faults.openConnections.get() == 1);
                System.out.println("committed");
                input.readLine();
                step.cut();
            }
        };
    }

    /** Half of the keys are new each time, so that holding on to them, or to a batch for each sync, would fill the heap. */
    private void updateDuringOutage() {
        ClusterCounterMap usage = cluster.counterMap("usage");
        faults.down = true;
        long accepted = 0;
        for (int update = 0; update < 4_000_000; update++) {
            try {
                usage.weakIncrement(update % 2 == 0 ? "known " + update % 20_000 : "fresh " + update);
                accepted++;
                if (update % 100_000 == 0) {
                    cluster.sync();
                }
            } catch (ClusterException refusedOrAway) {
                // Both are expected.
            }
        }
        faults.down = false;
        System.out.println("accepted " + accepted);
    }
}
