package io.mdt.jmh.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogShapeTest {
    private static double percentOf(List<LogEntry> log, Predicate<Access> test) {
        return 100.0 * log.stream().map(LogEntry::access).filter(test).count() / log.size();
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 100, 0", "8, 0, 12.4, 1", "8, 75, 74.3, 1"})
    void logHasTheSharesOfItsShape(int shards, int hotPercent, double firstShard, double global) {
        List<LogEntry> log = new LogShape(shards, /* keys= */ 10, /* writePercent= */ 15, hotPercent).generate(50_000);

        assertThat(percentOf(log, Access::writes)).isCloseTo(15, withinPercentage(5));
        assertThat(percentOf(log, access -> access.shard() == 0)).isCloseTo(firstShard, withinPercentage(5));
        assertThat(percentOf(log, Access::isGlobal)).isCloseTo(global, withinPercentage(20));
    }
}
