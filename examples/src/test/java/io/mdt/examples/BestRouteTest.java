package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BestRouteTest {
    @Test
    void bothKindsOfMergeFindTheCheapestAndCountEveryRoute() throws Exception {
        assertThat(Console.linesPrintedBy(BestRoute::main))
                .containsExactly("Best[route=31415, cost=7, tried=100000]", "Best[route=31415, cost=7, tried=100000]");
    }
}
