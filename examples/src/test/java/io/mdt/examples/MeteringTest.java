package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mdt.examples.metering.Metering;
import io.mdt.testing.Postgres;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("thorough")
class MeteringTest {
    @Test
    void onAFileOnlyTheKilledServerLosesCalls() throws Exception {
        audit(Console.linesPrintedBy(Metering::main));
    }

    @Test
    void onPostgresItIsTheSame() throws Exception {
        assumeTrue(Postgres.isInstalled(), Postgres.MISSING);
        try (Postgres server = Postgres.create()) {
            audit(Console.linesPrintedBy(Metering::main, server.url()));
        }
    }

    @Test
    void anotherArgumentIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Metering.main(new String[] {"counts.db"}))
                .withMessageContaining("jdbc:postgresql:");
    }

    private static void audit(List<String> lines) {
        List<Long> numbers = Pattern.compile("-?\\d+")
                .matcher(String.join(" ", lines))
                .results()
                .map(found -> Long.valueOf(found.group()))
                .toList();

        assertThat(lines).hasSize(5);
        // Of 7,250 calls. A run across midnight gets a second day's quota.
        assertThat(numbers.get(0)).as("the first tenant's calls").isBetween(1L, mostForOneTenant());
        assertThat(numbers.get(8)).as("lost").isBetween(0L, numbers.get(7));
    }

    private static long mostForOneTenant() {
        return LocalTime.now(ZoneOffset.UTC).isBefore(LocalTime.of(0, 10)) ? 10_000 : 5_000;
    }
}
