package io.mdt.examples;

import io.mdt.runtime.replay.Schedule;
import io.mdt.types.queue.HybridQueue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Threads read the clock and race to queue their readings. A replay gets the same readings in the same order. */
public final class RecordAndReplay {
    private static final int THREADS = 4;
    private static final int ROUNDS = 100;

    private RecordAndReplay() {}

    public static void main(String[] args) {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        List<Long> recorded = takeReadings(Schedule.recording(log));
        List<Long> replayed = takeReadings(Schedule.replaying(new ByteArrayInputStream(log.toByteArray())));
        System.out.println(recorded.size() + " readings, equal in the replay: " + replayed.equals(recorded));
    }

    private static List<Long> takeReadings(Schedule schedule) {
        HybridQueue<Long> readings = HybridQueue.create();
        schedule.run(THREADS, thread -> {
            schedule.section(readings::pull); // creates this thread's view
            for (int round = 0; round < ROUNDS; round++) {
                readings.weakEnqueue(schedule.external(System::nanoTime));
                schedule.section(readings::merge);
            }
        });
        List<Long> inOrder = new ArrayList<>();
        readings.strongDrainTo(inOrder, Integer.MAX_VALUE);
        return inOrder;
    }
}
