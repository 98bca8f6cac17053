package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.PCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.NavigableSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Worker threads read every class file of the running JDK, and share a queue, a counter, a bag and a set. */
public final class ClassFileCensus {
    private static final int WORKERS = 4;

    private final HybridQueue<Path> files = HybridQueue.create(MergePolicy.every(256));
    private final PCounter bytes = PCounter.create(MergePolicy.every(4096));
    private final AddOnlyBag<String> names = AddOnlyBag.create(MergePolicy.every(256));
    private final OrSet<String> packages = OrSet.create(MergePolicy.every(1024));

    record Totals(long bytes, Collection<String> names, NavigableSet<String> packages) {}

    private ClassFileCensus() {}

    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        Totals totals = ofRunningJdk();
        System.out.printf(
                "The running JDK has %,d class files of %,d bytes in %,d packages.%n",
                totals.names().size(), totals.bytes(), totals.packages().size());
    }

    static Totals ofRunningJdk() throws IOException, InterruptedException, ExecutionException {
        ClassFileCensus census = new ClassFileCensus();
        census.enqueueClassFiles();
        census.runWorkers();
        // A read with no prefix is exact: it includes what the workers left pending.
        return new Totals(census.bytes.sum(), census.names.snapshot(), census.packages.snapshot());
    }

    private void enqueueClassFiles() throws IOException {
        Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
        try (Stream<Path> paths = Files.walk(modules)) {
            paths.filter(path -> path.toString().endsWith(".class")).forEach(files::weakEnqueue);
        }
        files.merge(); // strongDequeue() sees only what has been merged
    }

    private void runWorkers() throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newFixedThreadPool(WORKERS);
        try {
            Callable<Object> worker = Executors.callable(this::countQueuedFiles);
            for (Future<?> finished : pool.invokeAll(Collections.nCopies(WORKERS, worker))) {
                finished.get(); // passes on a worker's failure
            }
        } finally {
            pool.shutdown();
        }
    }

    private void countQueuedFiles() {
        for (Path file = files.strongDequeue(); file != null; file = files.strongDequeue()) {
            bytes.weakAdd(sizeOf(file));
            names.weakAdd(file.getFileName().toString());
            // A path is /modules/<module>/<package directories>/<name>; module-info.class is in no package.
            int depth = file.getNameCount();
            if (depth > 3) {
                packages.weakAdd(file.subpath(2, depth - 1).toString().replace('/', '.'));
            }
        }
    }

    private static long sizeOf(Path file) {
        try {
            return Files.readAllBytes(file).length;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
