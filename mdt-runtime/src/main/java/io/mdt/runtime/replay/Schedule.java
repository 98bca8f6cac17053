package io.mdt.runtime.replay;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

import io.mdt.runtime.replay.Event.Kind;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the order in which a group of threads synchronizes repeatable, so that a race can be run again: by logical
 * time, or by recording it and replaying it. Its threads, sections and locks take the place of {@code Thread}, {@code
 * synchronized} and {@code ReentrantLock}. A program then gives the same results each time, provided that its threads
 *
 * <ul>
 *   <li>share data only in {@linkplain #section sections} or under {@linkplain #newLock() this schedule's locks}, with
 *       no data races, and wait for each other in no other way;
 *   <li>make the merges, pulls, strong operations and exact reads of mergeable objects in sections, and create and
 *       close their views there too, under the {@code manual()} policy. A first weak operation creates a view. A
 *       {@code mergeAll()}, exact read or new view can merge other threads' views, and so repeats only while those have
 *       nothing pending;
 *   <li>take all other input, such as the time, through {@link #external(Callable)}.
 * </ul>
 *
 * <pre>{@code
 * Schedule schedule = Schedule.deterministic();
 * List<Integer> order = new ArrayList<>();
 * schedule.run(3, thread -> schedule.section(() -> order.add(thread))); // [0, 1, 2] in every run
 * }</pre>
 *
 * <p>Except for {@link #run} and {@link #newLock()}, its methods and those of its locks are for the threads of the run,
 * and throw {@link IllegalStateException} on any other.
 */
public final class Schedule {
    private final Supplier<Order> orders;
    private final AtomicBoolean running = new AtomicBoolean();

    /** Set only on the threads of a run, which end with it. */
    @SuppressWarnings("ThreadLocalUsage") // A thread of one schedule's run is a stranger to another.
    private final ThreadLocal<@Nullable Member> caller = new ThreadLocal<>();

    private Schedule(Supplier<Order> orders) {
        this.orders = orders;
    }

    /**
     * Returns a schedule whose order follows logical time, and so is the same in every run with no log. A thread's time
     * advances by one with each section and lock operation, and by its {@linkplain #tick ticks}. The thread with the
     * least time goes next, and the others wait for it.
     *
     * <p>A thread in an external call holds nobody up, and comes back at the others' time. So from the first such call
     * on, the order depends on when it returns: record a program that has to repeat that too.
     */
    public static Schedule deterministic() {
        return new Schedule(LogicalOrder::new);
    }

    /**
     * Returns a schedule that lets threads go in the order in which they come, and logs that order and the results of
     * external calls. Each run appends a log to {@code log}, which it flushes about every millisecond and does not
     * close. The threads pause while the stream is about 2 MiB behind.
     */
    public static Schedule recording(OutputStream log) {
        requireNonNull(log, "log");
        return new Schedule(() -> new RecordingOrder(log));
    }

    /**
     * Returns a schedule that follows a recording, which may still be going on. It makes no external calls, and takes
     * their results from the log. Each run reads one log from {@code log}, and does not close it.
     */
    public static Schedule replaying(InputStream log) {
        requireNonNull(log, "log");
        return new Schedule(() -> new ReplayingOrder(log));
    }

    /**
     * Runs {@code body} on each of {@code threads} new threads, with the thread's number, waits for them, and flushes
     * the log. If one throws, the others are interrupted, and unwound by an {@link Error} at their next ordered
     * operation, and this throws the first exception. The threads are daemons if the calling thread is one.
     *
     * @throws ScheduleException if the log is at fault or does not fit the program, the threads are deadlocked, or the
     *     calling thread is interrupted
     * @throws IllegalStateException if this schedule is running already
     */
    public void run(int threads, IntConsumer body) {
        requirePositive(threads, "threads");
        requireNonNull(body, "body");
        if (!running.compareAndSet(false, true)) {
            throw new IllegalStateException("the schedule is running already");
        }
        try {
            new Run(orders.get(), threads, member -> {
                        caller.set(member);
                        body.accept(member.number);
                    })
                    .toEnd();
        } finally {
            running.set(false);
        }
    }

    /**
     * Runs {@code region} at its place in the order. Sections never overlap, and each happens-before the next. A
     * section may hold another, but must not use this schedule's locks, make an external call, or wait for a thread.
     */
    public void section(Runnable region) {
        requireNonNull(region, "region");
        Member member = caller("section");
        if (member.inTurn) {
            region.run();
            return;
        }
        member.group.awaitTurn(member);
        member.group.log(member, Kind.SECTION, 0, null);
        try {
            region.run();
        } finally {
            member.group.endTurn(member);
        }
    }

    /**
     * Returns a fair, reentrant lock whose operations, and those of its conditions, are ordered. Timeouts and
     * interrupts are replayed as they were recorded. Under {@link #deterministic()}, a timeout passes once as much
     * logical time has, at a tick to the nanosecond, and never early in real time; that of {@code awaitUntil} depends
     * on the wall clock, and does not repeat. Interrupt a thread of the run in a section: any other interrupt is a
     * race.
     *
     * <p>Signalled threads regain the lock in the order in which they waited, ahead of any that ask after the signal.
     */
    public Lock newLock() {
        return new OrderedLock(this);
    }

    /**
     * Advances the calling thread's logical time. Call it before a long computation, so that under
     * {@link #deterministic()} the other threads need not wait for its end. The amount must itself be repeatable.
     *
     * @throws IllegalArgumentException if {@code time} is negative
     */
    public void tick(long time) {
        requireNotNegative(time, "time");
        Member member = caller("tick");
        member.group.tick(member, time);
    }

    /**
     * Makes a call that blocks or reads the outside world, and returns its result. A replay does not make it, and
     * returns the recorded result. The call must not use this schedule.
     *
     * @param <T> {@code Boolean}, {@code Integer}, {@code Long}, {@code Double}, {@code String} or {@code byte[]}, of
     *     at most 16 MiB. The result may be null
     * @throws ExternalCallException if the call throws, or its result is of another type or too large. After an
     *     {@link InterruptedException}, the thread is still interrupted
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // A program that fits the log expects what it recorded, null included.
    public <T extends @Nullable Object> T external(Callable<T> call) {
        requireNonNull(call, "call");
        return (T) ExternalCall.make(callerOutsideSection("external"), call, true);
    }

    /** Does {@link #external(Callable)} for a call with no result. */
    public void external(Action call) {
        requireNonNull(call, "call");
        Callable<@Nullable Void> withoutResult = () -> {
            call.run();
            return null;
        };
        ExternalCall.make(callerOutsideSection("external"), withoutResult, false);
    }

    /** An external call with no result. */
    @FunctionalInterface
    public interface Action {
        /** Makes the call. */
        void run() throws Exception;
    }

    Member callerOutsideSection(String operation) {
        Member member = caller(operation);
        if (member.inTurn) {
            throw new IllegalStateException(operation + " must not be called in a section, which holds up all threads");
        }
        return member;
    }

    private Member caller(String operation) {
        Member member = caller.get();
        if (member == null) {
            throw new IllegalStateException(operation + " is only for the threads that this schedule runs");
        }
        member.group.checkNotAborted();
        if (member.inExternal) {
            throw new IllegalStateException(
                    operation + " must not be called in an external call, which a replay skips");
        }
        return member;
    }
}
