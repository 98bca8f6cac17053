package io.mdt.jmh.programs;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;

/** A random directed graph, the same in every run. A ring through all vertices makes each one reachable. */
final class Graph {
    static final int DEGREE = 8;
    static final int SOURCE = 0;
    static final int UNREACHED = -1;

    private final int[] neighbors;

    Graph(int vertices) {
        neighbors = new SplittableRandom(0)
                .ints((long) vertices * DEGREE, 0, vertices)
                .toArray();
        for (int vertex = 0; vertex < vertices; vertex++) {
            neighbors[vertex * DEGREE] = (vertex + 1) % vertices;
        }
    }

    int neighbor(int vertex, int edge) {
        return neighbors[vertex * DEGREE + edge];
    }

    /** Returns each vertex's distance from the source, by a sequential breadth-first search. */
    int[] distances() {
        int[] distances = new int[neighbors.length / DEGREE];
        Arrays.fill(distances, UNREACHED);
        distances[SOURCE] = 0;
        Queue<Integer> frontier = new ArrayDeque<>(List.of(SOURCE));
        while (!frontier.isEmpty()) {
            int vertex = frontier.remove();
            for (int edge = 0; edge < DEGREE; edge++) {
                int neighbor = neighbor(vertex, edge);
                if (distances[neighbor] == UNREACHED) {
                    distances[neighbor] = distances[vertex] + 1;
                    frontier.add(neighbor);
                }
            }
        }
        return distances;
    }
}
