package io.mdt.jmh.programs;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.mdt.jmh.common.Zipf;
import io.mdt.jmh.programs.Metrics.Tags;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a server measures of one request. It makes its record of tags anew each time. */
record Request(String route, String method, int status, long micros) {
    private static final int ROUTES = 40;
    private static final String[] METHODS = {"GET", "GET", "GET", "GET", "POST", "PUT"};
    private static final int[] STATUSES = {200, 200, 200, 200, 200, 200, 200, 304, 404, 500};

    /** Returns a fixed list: 40 routes by Zipf's law, three methods and four statuses, with log-normal latencies. */
    static Request[] round(int size) {
        RandomGenerator random = new SplittableRandom(0);
        Zipf popularity = new Zipf(ROUTES);
        List<String> routes = IntStream.range(0, ROUTES)
                .mapToObj(id -> "/api/resource" + id + "/{id}")
                .toList();
        return Stream.generate(() -> new Request(
                        routes.get(popularity.sample(random)),
                        METHODS[random.nextInt(METHODS.length)],
                        STATUSES[random.nextInt(STATUSES.length)],
                        Math.round(2000 * Math.exp(random.nextGaussian()))))
                .limit(size)
                .toArray(Request[]::new);
    }

    static Map<Tags, Long> countByTags(Request[] requests) {
        return Stream.of(requests).collect(groupingBy(Request::tags, counting()));
    }

    Tags tags() {
        return new Tags(route, method, status);
    }
}
