package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.TaskOptions.DEFAULT;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HaulTest extends TwoLanes {
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "3, 1", "4, 2", "11, 5", "32, 16", "100, 16"})
    void thiefTakesTheOlderHalfOfTheKeysUpToALimit(int waiting, int taken) {
        submitKeys(waiting);

        assertThat(haul(home, 0)).map(key -> key.key).isEqualTo(range(0, taken));
        assertThat(turns(home)).isEqualTo(range(taken, waiting));
    }

    @Test
    void thiefStopsOnceItHasEnoughWork() {
        costs.sampleTask(Costs.kindOf(BODY), MICROSECONDS.toNanos(80));
        submitKeys(100);

        assertThat(haul(home, 0)).hasSize(3);
    }

    @Test
    void thiefLeavesFurtherUrgentKeysToAVictimThatWouldRunOthersFirst() {
        range(0, 4).forEach(key -> submit(home, key, DEFAULT.withPriority(TaskOptions.Priority.HIGH)));
        range(4, 40).forEach(key -> submit(home, key, DEFAULT));

        assertThat(haul(home, 0)).map(key -> key.key).containsExactly(0);
        assertThat(turns(home)).isEqualTo(range(1, 40));
    }

    @Test
    void stalledOwnerLosesOnlyOneLightKeyPerVisit() {
        range(0, 10).forEach(key -> submit(home, key, LIGHT));
        assertThat(haul(home, 0)).isEmpty();

        assertThat(haul(home, A_LONG_TIME)).hasSize(1);
    }

    @Test
    void hauledTasksCountAsWaitingWhereTheirKeysAre() {
        range(0, 4).forEach(key -> submit(home, key, DEFAULT, DEFAULT, DEFAULT));

        away.adopt(haul(home, 0));

        assertThat(away.waitingTasks()).isEqualTo(4);
        assertThat(home.waitingTasks()).isEqualTo(8);
    }

    @Test
    void keysThatAreStolenBackRunAtHomeWithTheTasksThatCameMeanwhile() {
        submitKeys(2);
        away.adopt(haul(home, 0));
        submit(home, 0, DEFAULT, DEFAULT);

        home.adopt(haul(away, 0));

        assertThat(home.waitingTasks()).isEqualTo(4);
        assertThat(turns(home)).containsExactly(1, 0, 0);
        assertThat(home.waitingTasks() + away.waitingTasks()).isZero();
    }

    private void submitKeys(int count) {
        range(0, count).forEach(key -> submit(home, key, DEFAULT));
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }
}
