package io.mdt.runtime.ordered;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A conflict graph, and a log that holds the class of each request. Classes are named by their indexes. */
record Workload(RequestClasses<Integer> classes, List<Integer> log) {
    private static final int MOST_CLASSES = 8;
    private static final int LOG_LENGTH = 120;
    private static final int LONGEST_RUN = 5;

    static Workload random(Random random) {
        RequestClasses<Integer> classes = randomClasses(random);
        List<Integer> log = new ArrayList<>();
        while (log.size() < LOG_LENGTH) {
            int requestClass = random.nextInt(classes.count());
            for (int left = 1 + random.nextInt(LONGEST_RUN); left > 0; left--) {
                log.add(requestClass);
            }
        }
        return new Workload(classes, log);
    }

    static RequestClasses<Integer> randomClasses(Random random) {
        RequestClasses.Builder<Integer> builder = RequestClasses.builder();
        int count = 1 + random.nextInt(MOST_CLASSES);
        double sequentialShare = random.nextDouble();
        double density = random.nextDouble();
        for (int name = 0; name < count; name++) {
            if (random.nextDouble() < sequentialShare) {
                builder.sequential(name);
            } else {
                builder.concurrent(name);
            }
            if (random.nextBoolean()) {
                builder.weight(name, random.nextInt(20) == 0 ? Integer.MAX_VALUE : 1 + random.nextInt(100));
            }
            for (int earlier = 0; earlier < name; earlier++) {
                if (random.nextDouble() < density) {
                    builder.conflict(earlier, name);
                }
            }
        }
        return builder.build();
    }

    boolean conflictAt(int position, int otherPosition) {
        return classes.conflict(log.get(position), log.get(otherPosition));
    }
}
