package io.mdt.examples;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import io.mdt.types.limit.RateLimiter;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;

/** A filter for the JDK's HTTP server that gives each client a rate limit of its own. */
public final class ClientRateLimit extends Filter {
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int NO_BODY = -1;

    private final LoadingCache<String, RateLimiter> limiters;
    private final Function<HttpExchange, String> clientOf;

    public ClientRateLimit(long requests, Duration per, Function<HttpExchange, String> clientOf) {
        this.clientOf = clientOf;
        // A limiter that has been idle for a period is full again, so dropping it then changes nothing.
        this.limiters = Caffeine.newBuilder().expireAfterAccess(per).build(client -> RateLimiter.create(requests, per));
    }

    @Override
    public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
        RateLimiter limiter = limiters.get(clientOf.apply(exchange));
        if (limiter.tryAcquire()) {
            chain.doFilter(exchange);
            return;
        }
        try (exchange) {
            long seconds = limiter.timeUntil(1).plusNanos(999_999_999).toSeconds();
            exchange.getResponseHeaders().set("Retry-After", Long.toString(seconds));
            exchange.sendResponseHeaders(TOO_MANY_REQUESTS, NO_BODY);
        }
    }

    @Override
    public String description() {
        return "a rate limit per client";
    }
}
