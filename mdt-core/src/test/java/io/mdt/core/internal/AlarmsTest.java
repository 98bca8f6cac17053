package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class AlarmsTest {
    private final Alarms alarms = new Alarms();

    @Test
    void alarmsComeByDeadlineAndThenInTheOrderOfCreation() {
        Alarms.Alarm<?> late = set(2);
        Alarms.Alarm<?> first = set(1);
        Alarms.Alarm<?> second = set(1);

        for (Alarms.Alarm<?> expected : List.of(first, second, late)) {
            assertThat(alarms.first()).isSameAs(expected);
            alarms.remove(expected);
        }
        assertThat(alarms.first()).isNull();
    }

    @Test
    void anAlarmWhoseTargetIsCollectedIsForgottenAndCannotBeSetAgain() {
        Alarms.Alarm<?> alarm = set(1);

        alarm.enqueue();
        alarms.set(alarm, 2);

        assertThat(alarms.first()).isNull();
    }

    private Alarms.Alarm<?> set(long deadline) {
        Alarms.Alarm<?> alarm = alarms.create(this, target -> WeakTimer.STOP);
        alarms.set(alarm, deadline);
        return alarm;
    }
}
