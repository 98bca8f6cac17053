package io.mdt.types.field;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Subject;
import io.mdt.types.testing.Tally;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.Accumulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With one CPU, a waiter that spins only keeps the thread that it waits for from running. */
class OneCpuTest {
    private static final int THREADS = 64;

    @TempDir
    private Path directory;

    @Test
    void waitersParkBehindAStalledComparatorAndThenAllFinish() throws Exception {
        runOnOneCpu(StalledComparator.class);
    }

    @Test
    void mergersParkBehindAStalledUpdateOfAnAccumulatorAndThenAllFinish() throws Exception {
        runOnOneCpu(StalledUpdate.class);
    }

    @Test
    void threadsThatContendForAnyTypeAllFinish() throws Exception {
        runOnOneCpu(Contention.class);
    }

    /** The library asks for the number of CPUs once, so this takes a JVM of its own. */
    private void runOnOneCpu(Class<?> program) throws IOException, InterruptedException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        String classPath = System.getProperty("java.class.path");
        Path output = directory.resolve("output");
        Process child = new ProcessBuilder(
                        java.toString(), "-XX:ActiveProcessorCount=1", "-ea", "-cp", classPath, program.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(3, MINUTES)).as("the program ended").isTrue();
            assertThat(child.exitValue())
                    .as("exit code after:%n%s", Files.readString(output))
                    .isZero();
        } finally {
            child.destroyForcibly();
        }
    }

    static final class StalledComparator {
        private final CompletableFuture<Void> resumed = new CompletableFuture<>();
        private final OrSet<Integer> set = OrSet.create(this::compare);

        public static void main(String[] arguments) {
            assertThat(Runtime.getRuntime().availableProcessors()).isOne();
            // The workers are daemons. Closing them after a failure would wait for the stalled one for ever.
            new StalledComparator().run(Crowd.of(THREADS));
        }

        private void run(Crowd crowd) {
            set.strongAdd(THREADS);
            List<Thread> threads = new ArrayList<>();
            crowd.runOnEach(() -> {
                set.weakAdd(threads.size());
                threads.add(Thread.currentThread());
            });
            List<Runnable> needingTheLock =
                    List.of(set::merge, set::mergeAll, set::snapshot, () -> set.strongAdd(THREADS));

            // The first thread's merge stalls, and each of the others then finds the merge lock taken.
            List<CompletableFuture<Boolean>> results = new ArrayList<>();
            for (Worker worker : crowd.workers()) {
                Runnable operation = needingTheLock.get(results.size() % needingTheLock.size());
                results.add(worker.startUntilParked(() -> {
                    operation.run();
                    return true;
                }));
            }

            Await.until(() -> threads.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING));
            assertThat(results).noneMatch(CompletableFuture::isDone);
            resumed.complete(null);
            assertThat(results).allMatch(CompletableFuture::join);
            assertThat(set.snapshot())
                    .containsExactlyElementsOf(
                            IntStream.rangeClosed(0, THREADS).boxed().toList());
        }

        /** Stalls when the first thread's element meets the one in the global view. */
        private int compare(int left, int right) {
            if (Math.abs(left - right) == THREADS) {
                resumed.join();
            }
            return Integer.compare(left, right);
        }
    }

    /** The update runs in its view's guard, so the first merger waits for that, and the others for the lock. */
    static final class StalledUpdate {
        private StalledUpdate() {}

        public static void main(String[] arguments) {
            assertThat(Runtime.getRuntime().availableProcessors()).isOne();
            Accumulator<Tally> accumulator = Accumulator.create(Tally::new, Tally::add);
            CompletableFuture<Void> resumed = new CompletableFuture<>();
            List<Worker> workers = Crowd.of(THREADS).workers();
            List<CompletableFuture<Tally>> results = new ArrayList<>();

            results.add(workers.get(0).startUntilParked(() -> {
                accumulator.weakUpdate(tally -> {
                    resumed.join();
                    tally.increment();
                });
                return accumulator.snapshot();
            }));
            for (Worker merger : workers.subList(1, THREADS)) {
                results.add(merger.startUntilParked(accumulator::snapshot));
            }

            resumed.complete(null);
            assertThat(results).map(result -> result.join().count()).containsOnly(1L);
        }
    }

    static final class Contention {
        private Contention() {}

        public static void main(String[] arguments) {
            assertThat(Runtime.getRuntime().availableProcessors()).isOne();
            for (DataType type : DataType.values()) {
                Subject subject = type.create(MergePolicy.every(7));

                Race.against(
                        subject.object()::mergeAll,
                        THREADS,
                        thread -> subject.operations().weakUpdates(thread * 1_000, (thread + 1) * 1_000));

                assertThat(subject.exactCount()).as("%s", type).isEqualTo(THREADS * 1_000);
            }
        }
    }
}
