package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static io.mdt.runtime.replay.Programs.replaying;
import static io.mdt.runtime.replay.Programs.run;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.replay.Event.Kind;
import io.mdt.runtime.replay.Event.Thrown;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.assertj.core.api.ThrowableAssertAlternative;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of bad log is refused with its cause and position. */
@SuppressWarnings("WaitNotInLoop") // These conditions never wake spuriously.
class BadLogTest {
    private static final Event SECTION = event(Kind.SECTION, 0, null);
    private static final Event FINISH = event(Kind.FINISH, 0, null);
    private static final Event END = Event.end(Ending.BY_ITSELF);
    private static final Event LOCK = event(Kind.LOCK, 1, null);
    private static final ThrowingConsumer<Schedule> ONE_SECTION = schedule -> schedule.section(() -> {});

    /** The frames start at bytes 9, 22 and 37. */
    private final byte[] log = Logs.framed(hex("01"), hex("010000"), hex("080000 300000 00000000"));

    @Test
    void aForeignFileIsNoLog() {
        assertRefused("GIF89a".getBytes(US_ASCII))
                .withMessage("not a schedule log: it does not start with MDTSCHED at byte 0");
    }

    @Test
    void aLaterVersionIsNamed() {
        log[8] = 2;
        assertRefused(log).withMessage("the log has version 2 at byte 8, and this release reads version 1");
    }

    @Test
    void aCutIsLocated() {
        assertRefused(new byte[0]).withMessage("the log is cut short at byte 0, in its header");
        assertRefused(Arrays.copyOf(log, 40))
                .withMessage("the log is cut short in the frame at byte 37, after event 1");
    }

    @ParameterizedTest
    @CsvSource({"25, length", "31, checksum"})
    void aDamagedFrameIsLocated(int position, String part) {
        log[position] ^= 1;
        assertRefused(log)
                .withMessage("the log is damaged in the frame at byte 22, after event 0: a frame's %s is wrong", part);
    }

    @Test
    void framesThatChangedPlacesAreDamage() {
        byte[] sound = Logs.framed(hex("02"), hex("010000"), hex("010100"), hex("080000 080100 300000 00000000"));
        byte[] swapped = sound.clone();
        System.arraycopy(sound, 22, swapped, 37, 15);
        System.arraycopy(sound, 37, swapped, 22, 15);
        Schedule schedule = replaying(swapped);
        assertThatThrownBy(() -> schedule.run(2, thread -> schedule.section(() -> {})))
                .hasMessage("the log is damaged in the frame at byte 22, after event 0: a frame's checksum is wrong");
    }

    @ParameterizedTest
    @CsvSource({
        "090000, an event has the unknown tag 9",
        "910000, an event has the unknown tag 145",
        "01ffffffff0f00, a count is too large",
        "770000ffffffff07, a value claims 2147483647 bytes",
        "6700000100, a text has an odd number of bytes",
        "30000000000003, its end is of no known kind",
        "30000000000000010000, it goes on after its end"
    })
    void malformedContentsOfASoundFrameAreDamage(String contents, String cause) {
        assertRefused(Logs.framed(hex("01"), hex(contents)))
                .withMessage("the log is damaged in the frame at byte 22, after event 0: " + cause);
    }

    @Test
    void aStreamThatFailsIsTheCause() throws IOException {
        InputStream closed = InputStream.nullInputStream();
        closed.close();
        assertThatExceptionOfType(ScheduleException.class)
                .isThrownBy(() -> run(Schedule.replaying(closed), () -> {}))
                .withMessageStartingWith("the log could not be read")
                .withCauseInstanceOf(IOException.class);
    }

    @Test
    void anotherNumberOfThreadsDiverges() {
        assertRefused(Logs.of(2)).withMessageEndingWith("it was recorded with 2 threads, and is replayed with 1");
    }

    @Test
    void anotherOperationDiverges() {
        assertDiverges(ONE_SECTION, "it has lock of lock or condition 1 on thread 0, which came to section", LOCK);
    }

    @Test
    void anotherLockDiverges() {
        assertDiverges(
                schedule -> holding(schedule.newLock(), schedule.newLock()::lock),
                "it has lock of lock or condition 1 on thread 0, which came to lock of lock or condition 2",
                LOCK,
                LOCK);
    }

    @Test
    void anUnknownThreadDiverges() {
        assertDiverges(
                ONE_SECTION, "it has section on thread 5, which is not running", new Event(Kind.SECTION, 5, 0, null));
    }

    @Test
    void aLogThatEndsEarlyOrLateDiverges() {
        assertDiverges(ONE_SECTION, "it ends there, and threads are still running", SECTION, END);
        assertDiverges(ONE_SECTION, "it has section on thread 0, after the end of the run", SECTION, FINISH, SECTION);
    }

    @Test
    void anotherFailureDiverges() {
        Event failed = event(Kind.FINISH, 0, new Thrown("Lost"));
        assertDiverges(schedule -> {}, "it has finish by Lost on thread 0, which came to finish", failed);
        ThrowingConsumer<Schedule> failing = schedule -> {
            throw new ArithmeticException();
        };
        assertDiverges(
                failing,
                "it has finish by Lost on thread 0, which came to finish by java.lang.ArithmeticException",
                failed);
    }

    @Test
    void aResultOfTheWrongTypeDiverges() {
        Event text = event(Kind.EXTERNAL, 0, "seven");
        assertDiverges(
                        schedule -> schedule.tick(schedule.external(() -> 7L)),
                        "it has finish on thread 0, which came to finish by java.lang.ClassCastException",
                        text,
                        FINISH)
                .satisfies(thrown ->
                        assertThat(thrown.getSuppressed()).hasExactlyElementsOfTypes(ClassCastException.class));
        assertDiverges(
                schedule -> schedule.external(() -> {}),
                "it has external on thread 0, where the value of type String is impossible",
                text);
    }

    @Test
    void anInterruptOfAnUninterruptibleOperationDiverges() {
        assertDiverges(
                schedule -> holding(schedule.newLock(), () -> {}),
                "it has lock of lock or condition 1 on thread 0, where the value true is impossible",
                event(Kind.LOCK, 1, true));
        assertWakeDiverges(Condition::awaitUninterruptibly, null, true);
    }

    @Test
    void aWakeUpThatNothingGrantedDiverges() {
        assertWakeDiverges(Condition::await, false, null);
        assertWakeDiverges(condition -> condition.await(1, HOURS), false, 5L);
    }

    @Test
    void aTimeoutOfAWaitThatHasNoneDiverges() {
        assertWakeDiverges(Condition::await, false, false);
    }

    @Test
    void aTimeoutOfAWaitThatWasGrantedDiverges() {
        Schedule schedule = replaying(Logs.of(
                2,
                LOCK,
                new Event(Kind.LOCK, 1, 1, false),
                event(Kind.UNLOCK, 1, null),
                new Event(Kind.WAKE, 1, 0, false)));
        Lock lock = schedule.newLock();
        assertThatThrownBy(() -> run(schedule, () -> holding(lock, () -> {}), () -> lock.tryLock(1, HOURS)))
                .hasMessageEndingWith("at event 4: it has wake on thread 1, where the value false is impossible");
    }

    private static void assertWakeDiverges(ThrowingConsumer<Condition> wait, Object awaitValue, Object wakeValue) {
        ThrowingConsumer<Schedule> body = schedule -> {
            Lock lock = schedule.newLock();
            holding(lock, () -> wait.accept(lock.newCondition()));
        };
        assertDiverges(
                body,
                "it has wake on thread 0, where the value " + wakeValue + " is impossible",
                LOCK,
                event(Kind.AWAIT, 2, awaitValue),
                event(Kind.WAKE, 0, wakeValue));
    }

    /** The last of the events is the one that does not fit. */
    private static ThrowableAssertAlternative<ScheduleException> assertDiverges(
            ThrowingConsumer<Schedule> body, String how, Event... events) {
        return assertRefused(Logs.of(1, events), body)
                .withMessage("the run diverges from the log at event %d: %s", events.length, how);
    }

    private static ThrowableAssertAlternative<ScheduleException> assertRefused(byte[] log) {
        return assertRefused(log, ONE_SECTION);
    }

    private static ThrowableAssertAlternative<ScheduleException> assertRefused(
            byte[] log, ThrowingConsumer<Schedule> body) {
        Schedule schedule = replaying(log);
        return assertThatExceptionOfType(ScheduleException.class)
                .isThrownBy(() -> run(schedule, () -> body.accept(schedule)));
    }

    private static Event event(Kind kind, int subject, Object value) {
        return new Event(kind, 0, subject, value);
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }
}
