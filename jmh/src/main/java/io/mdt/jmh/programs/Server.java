package io.mdt.jmh.programs;

import static io.mdt.jmh.common.AbstractBenchmark.checkTotal;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.mdt.jmh.common.Zipf;
import io.mdt.jmh.programs.Metrics.Tags;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server that does nothing but keep its {@link Metrics}, and is scraped every 100 ms. A round is a fixed list of
 * requests: 40 routes by Zipf's law, three methods and four statuses, with log-normal latencies. Each request makes its
 * record of tags anew.
 */
final class Server {
    private static final int ROUTES = 40;
    private static final String[] METHODS = {"GET", "GET", "GET", "GET", "POST", "PUT"};
    private static final int[] STATUSES = {200, 200, 200, 200, 200, 200, 200, 304, 404, 500};
    private static final int SCRAPE_MILLIS = 100;

    private final Request[] requests;
    private final ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor(
            new ThreadFactoryBuilder().setDaemon(true).build());
    private final Future<?> scrapes;
    private final LongAdder served = new LongAdder();

    /** Null once it is dropped. */
    private volatile @Nullable Metrics metrics;

    private record Request(String route, String method, int status, long micros) {
        Tags tags() {
            return new Tags(route, method, status);
        }
    }

    Server(String contender, int requestsPerRound) {
        RandomGenerator random = new SplittableRandom(0);
        Zipf popularity = new Zipf(ROUTES);
        List<String> routes = IntStream.range(0, ROUTES)
                .mapToObj(id -> "/api/resource" + id + "/{id}")
                .toList();
        requests = new Request[requestsPerRound];
        Arrays.setAll(
                requests,
                index -> new Request(
                        routes.get(popularity.sample(random)),
                        METHODS[random.nextInt(METHODS.length)],
                        STATUSES[random.nextInt(STATUSES.length)],
                        Math.round(2000 * Math.exp(random.nextGaussian()))));
        metrics = Metrics.of(contender);
        scrapes = scraper.scheduleAtFixedRate(this::scrape, SCRAPE_MILLIS, SCRAPE_MILLIS, MILLISECONDS);
    }

    /** Serves one of so many equal parts of a round on the calling thread, and returns how many requests that was. */
    int servePart(int part, int parts) {
        int from = (int) ((long) requests.length * part / parts);
        int to = (int) (requests.length * (part + 1L) / parts);
        Metrics current = requireNonNull(metrics);
        for (int index = from; index < to; index++) {
            current.record(requests[index].tags(), requests[index].micros());
        }
        served.add(to - from);
        return to - from;
    }

    /** Serves a round with a new thread for each request, which ends with it. */
    void serveEachOn(ThreadFactory threads) throws InterruptedException {
        Metrics current = requireNonNull(metrics);
        CountDownLatch unserved = new CountDownLatch(requests.length);
        for (Request request : requests) {
            threads.newThread(() -> {
                        try {
                            current.record(request.tags(), request.micros());
                        } finally {
                            unserved.countDown();
                        }
                    })
                    .start();
        }
        unserved.await();
        served.add(requests.length);
    }

    /** Ends the scrapes, and fails the run if one of them has failed. The metrics stay as they are. */
    void stopScraping() throws InterruptedException, ExecutionException {
        if (scrapes.isDone() && !scrapes.isCancelled()) {
            scrapes.get();
        }
        scraper.shutdown();
        if (!scraper.awaitTermination(1, MINUTES)) {
            throw new IllegalStateException("a scrape did not end");
        }
    }

    /** Fails the run unless a last scrape has every request of every round, and then lets go of the metrics. */
    void checkAndDrop() throws InterruptedException, ExecutionException {
        stopScraping();
        Metrics.Scrape last = scrape();
        metrics = null;
        long rounds = served.sum() / requests.length;
        Map<Tags, Long> perRound = Stream.of(requests).collect(groupingBy(Request::tags, counting()));
        checkTotal("latencies", served.sum(), last.latencies());
        checkTotal("tags", perRound.size(), last.counts().size());
        perRound.forEach((tags, count) ->
                checkTotal(tags.toString(), rounds * count, last.counts().getOrDefault(tags, 0L)));
    }

    private Metrics.Scrape scrape() {
        return requireNonNull(metrics).scrape();
    }
}
