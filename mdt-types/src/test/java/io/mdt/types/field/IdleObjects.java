package io.mdt.types.field;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.Subject;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Leaves 100,000 timed objects idle until the timer's threads have ended, and then updates some again. It runs in a JVM
 * of its own, where no other test's objects keep the timer going.
 */
final class IdleObjects {
    private static final DataType[] TYPES = DataType.values();

    private IdleObjects() {}

    public static void main(String[] args) {
        MergePolicy policy = MergePolicy.within(Duration.ofMillis(100));
        List<Subject> objects = IntStream.range(0, 100_000)
                .mapToObj(number -> TYPES[number % TYPES.length].create(policy))
                .toList();
        objects.forEach(object -> object.operations().weakUpdate(0));

        Await.until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("mdt-")));
        System.out.println("the timer has ended");

        for (Subject object : objects.subList(0, TYPES.length)) {
            object.operations().weakUpdate(1);
        }
        for (Subject object : objects.subList(0, TYPES.length)) {
            Await.until(() -> object.mergedCount() == 2);
        }
        System.out.println("all later updates were merged");
    }
}
