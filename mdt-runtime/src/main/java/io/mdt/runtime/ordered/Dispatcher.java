package io.mdt.runtime.ordered;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Puts each request into the queues that its class is mapped to, without looking at any other request. One thread at a
 * time uses it.
 *
 * <p>Concurrent classes that conflict have the same workers, and alternate in <em>phases</em>. A class is open from its
 * first request until the next fence, and a fence goes before a request if a class that it conflicts with is open.
 */
final class Dispatcher {
    private final WorkerPool pool;
    private final Route[] routes;
    private final int[] everyone;

    private static final class Route {
        final int[] workers;
        final boolean sequential;
        /** The concurrent classes that conflict with this one, and so alternate with it in phases. */
        final int[] alternates;

        boolean open;
        int turn;

        Route(Assignment assignment, int[] alternates) {
            this.workers =
                    assignment.workers().stream().mapToInt(Integer::intValue).toArray();
            this.sequential = assignment.sequential();
            this.alternates = alternates;
        }
    }

    Dispatcher(WorkerPool pool, RequestClasses<?> classes, List<Assignment> assignments) {
        this.pool = pool;
        this.everyone = IntStream.range(0, pool.workers.length).toArray();
        this.routes = new Route[assignments.size()];
        for (int index = 0; index < routes.length; index++) {
            int[] concurrentRivals = IntStream.of(classes.rivalsOf(index))
                    .filter(rival -> !assignments.get(rival).sequential())
                    .toArray();
            routes[index] = new Route(assignments.get(index), concurrentRivals);
        }
    }

    /**
     * Queues a request for the next worker of its class, or for all of them if the class is sequential. If the thread
     * is interrupted while it waits for room, nothing has been queued.
     */
    <T> CompletableFuture<T> dispatch(int requestClass, Callable<T> work) throws InterruptedException {
        Route route = routes[requestClass];
        if (route.sequential) {
            return dispatchMeeting(route.workers, work);
        }
        CompletableFuture<T> reply = new CompletableFuture<>();
        Request<T> request = new Request<>(null, work, reply);
        int worker = route.workers[route.turn];
        pool.awaitRoom(worker);
        if (!route.open) {
            startPhase(route);
        }
        route.turn = route.turn + 1 == route.workers.length ? 0 : route.turn + 1;
        pool.add(worker, request);
        return reply;
    }

    <T> CompletableFuture<T> dispatchToEveryone(Callable<T> work) throws InterruptedException {
        return dispatchMeeting(everyone, work);
    }

    private <T> CompletableFuture<T> dispatchMeeting(int[] workers, Callable<T> work) throws InterruptedException {
        CompletableFuture<T> reply = new CompletableFuture<>();
        add(new Request<>(workers, work, reply), workers);
        return reply;
    }

    private void startPhase(Route route) throws InterruptedException {
        boolean needsFence = false;
        for (int alternate : route.alternates) {
            needsFence |= routes[alternate].open;
        }
        if (needsFence) {
            add(Request.fence(route.workers), route.workers);
            for (int alternate : route.alternates) {
                routes[alternate].open = false;
            }
        }
        route.open = true;
    }

    private void add(Request<?> meeting, int[] workers) throws InterruptedException {
        for (int worker : workers) {
            pool.awaitRoom(worker);
        }
        for (int worker : workers) {
            pool.add(worker, meeting);
        }
    }
}
