package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ImmutablesTest {
    private record Chain(long id, String name, DayOfWeek day, Chain next) {}

    private record Holder(Object content) {}

    private record Gauge(Gauge next, Heir count) {}

    /** Its only field is its parent's. */
    private static final class Heir extends AtomicInteger {
        private static final long serialVersionUID = 1L;
    }

    @Test
    void valuesAndWhatIsMadeOfThemCannotChange() {
        List<Object> values =
                List.of(1, 1.0, "a", BigDecimal.ONE, new UUID(1, 2), Instant.EPOCH, new Chain(1, "a", null, null));

        assertThat(values).allMatch(Immutables::include);
    }

    @Test
    void whateverMayReachAFieldThatIsNotFinalOrAnArrayCanChange() {
        List<Object> objects =
                List.of(new int[1], new AtomicInteger(), new Heir(), new Holder("a"), new Gauge(null, null));

        assertThat(objects).noneMatch(Immutables::include);
    }
}
