package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import io.mdt.jmh.common.Backoff;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A whole program: a parallel breadth-first search of a million vertices. An operation is one vertex.
 *
 * <p>The search goes level by level. Workers drain one {@link Frontier}, claim unreached neighbors by compare-and-set,
 * and add them to the other. The distances are reset and checked outside the measured time.
 */
public class SearchBenchmark extends AbstractProgramBenchmark {
    private static final int VERTICES = 1_000_000;
    private static final int DRAIN_BATCH = 256;

    @Param({MDT, "ConcurrentLinkedQueue", "MpmcArrayQueue", "MpmcUnboundedXaddArrayQueue"})
    public String contender;

    @Param("256")
    public int interval;

    /** The number of vertices. */
    @Param("" + VERTICES)
    public int size;

    private Graph graph;
    private Integer[] boxedVertices;
    private int[] expectedDistances;
    private AtomicIntegerArray distances;

    /** Those of the even and of the odd levels. */
    private List<Frontier> frontiers;

    @Setup
    public void setUp() {
        graph = new Graph(size);
        boxedVertices = IntStream.range(0, size).boxed().toArray(Integer[]::new);
        expectedDistances = graph.distances();
        distances = new AtomicIntegerArray(size);
        frontiers = List.of(Frontier.create(contender, interval, size), Frontier.create(contender, interval, size));
    }

    @Setup(Level.Invocation)
    public void resetDistances() {
        for (int vertex = 0; vertex < size; vertex++) {
            distances.setPlain(vertex, Graph.UNREACHED);
        }
    }

    @Benchmark
    @OperationsPerInvocation(VERTICES)
    public void search() throws InterruptedException, ExecutionException {
        Frontier.Producer start = frontierOf(0).newProducer().get();
        reach(Graph.SOURCE, 0, start);
        start.finish().run();
        long expanded = 0;
        for (int level = 0; !frontierOf(level).isEmpty().getAsBoolean(); level++) {
            int current = level;
            expanded += sumOverWorkers(worker -> expandLevel(current));
        }
        checkTotal("expanded vertices", size, expanded);
    }

    @TearDown(Level.Invocation)
    public void checkDistances() {
        long correct = IntStream.range(0, size)
                .filter(vertex -> distances.get(vertex) == expectedDistances[vertex])
                .count();
        checkTotal("correct distances", size, correct);
    }

    /** Does one worker's part of a level, and returns how many vertices it took. */
    private long expandLevel(int level) {
        Frontier frontier = frontierOf(level);
        Frontier.Producer next = frontierOf(level + 1).newProducer().get();
        List<Integer> batch = new ArrayList<>(DRAIN_BATCH);
        long expanded = 0;
        while (takeBatch(frontier, batch)) {
            for (int vertex : batch) {
                for (int edge = 0; edge < Graph.DEGREE; edge++) {
                    reach(graph.neighbor(vertex, edge), level + 1, next);
                }
            }
            expanded += batch.size();
        }
        next.finish().run();
        return expanded;
    }

    /** Replaces the batch with the frontier's next vertices, and returns whether there were any. */
    private static boolean takeBatch(Frontier frontier, List<Integer> batch) {
        batch.clear();
        frontier.drain().into(batch, DRAIN_BATCH);
        for (int failures = 0; batch.isEmpty() && !frontier.isEmpty().getAsBoolean(); failures++) {
            Backoff.pause(failures);
            frontier.drain().into(batch, DRAIN_BATCH);
        }
        return !batch.isEmpty();
    }

    private void reach(int vertex, int distance, Frontier.Producer frontier) {
        if (distances.get(vertex) == Graph.UNREACHED && distances.compareAndSet(vertex, Graph.UNREACHED, distance)) {
            frontier.add().accept(boxedVertices[vertex]);
        }
    }

    private Frontier frontierOf(int level) {
        return frontiers.get(level % 2);
    }
}
