package io.mdt.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Effort;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    private static Settings with(String name, String value) {
        Properties properties = new Properties();
        properties.setProperty(name, value);
        return Settings.from(properties, 6);
    }

    @Test
    void blankValuesMeanAQuickRunOfEverythingUpToTwiceTheCores() {
        Settings settings = with("bench.threads", "");

        assertThat(settings.threadCounts()).containsExactly(1, 2, 4, 8, 12);
        assertThat(settings.effort()).isEqualTo(Effort.QUICK);
        assertThat(settings.sections())
                .extracting(Section::name)
                .containsExactly(
                        "programs",
                        "memory",
                        "targets",
                        "collections",
                        "losses",
                        "keyed",
                        "ordered",
                        "cluster",
                        "ratis",
                        "costs",
                        "thesis");
    }

    @Test
    void threadCountsAreSortedAndTakenOnce() {
        assertThat(with("bench.threads", "4, 1,4").threadCounts()).containsExactly(1, 4);
    }

    @Test
    void filterMatchesTheSectionAndTheTitleTogether() {
        assertThat(with("bench.filter", "^(targets|thesis): bag").sections().stream()
                        .flatMap(section -> section.rows().stream().map(section::nameOf)))
                .containsExactly("targets: bag: weakAdd", "thesis: bag");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bench.filter|(",
                "bench.filter|no such row",
                "bench.threads|0",
                "bench.threads|1,2,",
                "bench.threads|two",
                "bench.threads|99999999999",
                "bench.effort|slow",
                "bench.publish|yes"
            })
    void badValueIsRefusedByName(String name, String value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> with(name, value).sections())
                .withMessageStartingWith(name)
                .withMessageContaining(value);
    }
}
