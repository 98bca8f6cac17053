package io.mdt.jmh.programs;

import static io.mdt.jmh.common.AbstractBenchmark.checkTotal;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.mdt.jmh.programs.Metrics.Tags;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A server that does nothing but keep its {@link Metrics}, and is scraped every 100 ms. A round is a fixed list of
 * {@link Request}s.
 */
final class Server {
    private static final int SCRAPE_MILLIS = 100;

    private final Request[] requests;
    private final ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor(
            new ThreadFactoryBuilder().setDaemon(true).build());
    private final Future<?> scrapes;
    private final LongAdder served = new LongAdder();

    /** Null once it is dropped. */
    private volatile @Nullable Metrics metrics;

    Server(String contender, int requestsPerRound) {
        requests = Request.round(requestsPerRound);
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
        Map<Tags, Long> perRound = Request.countByTags(requests);
        checkTotal("latencies", served.sum(), last.latencies());
        checkTotal("tags", perRound.size(), last.counts().size());
        perRound.forEach((tags, count) ->
                checkTotal(tags.toString(), rounds * count, last.counts().getOrDefault(tags, 0L)));
    }

    private Metrics.Scrape scrape() {
        return requireNonNull(metrics).scrape();
    }
}
