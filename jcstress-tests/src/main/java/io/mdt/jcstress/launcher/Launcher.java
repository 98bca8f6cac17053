package io.mdt.jcstress.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.grading.ReportUtils;
import org.openjdk.jcstress.vm.VMSupport;

/**
 * Runs jcstress with the given options, and succeeds only if every selected test ran and passed. A broken twin
 * passes by being caught.
 *
 * <p>On its own, jcstress succeeds when it skips a test, as it does with one that has more actors than the machine has
 * cores. It also prints pages of progress, which go to a log here.
 */
public final class Launcher {
    private static final Path LOG = Path.of("jcstress.log").toAbsolutePath();

    private Launcher() {}

    public static void main(String[] args) throws Exception {
        Options options = new Options(args);
        if (!options.parse()) {
            System.exit(1);
        }
        Set<String> tests = new JCStress(options).getTests();
        System.out.printf(
                "jcstress: %d tests match '%s'; progress is in %s%n", tests.size(), options.getTestFilter(), LOG);

        runIntoLog(options);

        Verdict verdict = new Verdict(tests, readResults(options));
        verdict.printTo(System.out);
        System.exit(verdict.passed() ? 0 : 1);
    }

    private static void runIntoLog(Options options) throws Exception {
        PrintStream console = System.out;
        try (PrintStream log = new PrintStream(Files.newOutputStream(LOG), true, UTF_8)) {
            System.setOut(log);
            try {
                new WithoutBiasedLocking(options).run();
            } catch (AssertionError failedTests) {
                // The verdict finds the same failures in the results, and says more about them.
                failedTests.printStackTrace(log);
            }
        } finally {
            System.setOut(console);
        }
    }

    private static List<TestRun> readResults(Options options) throws IOException, ClassNotFoundException {
        if (Files.notExists(Path.of(options.getResultFile()))) {
            return List.of();
        }
        InProcessCollector results = new InProcessCollector();
        DiskReadCollector file = new DiskReadCollector(options.getResultFile(), results);
        try {
            file.dump();
        } finally {
            file.close();
        }
        return ReportUtils.mergedByName(results.getTestResults()).stream()
                .map(TestRun::of)
                .toList();
    }

    /**
     * On JDK 17 jcstress runs every test twice, with and without biased locking, and has no option against it. The
     * library takes no monitors, so that would only double the time.
     */
    private static final class WithoutBiasedLocking extends JCStress {
        WithoutBiasedLocking(Options options) {
            super(options);
        }

        /** A run calls this after it has probed the JVM, and before it plans the forks. */
        @Override
        public SortedSet<String> getTests() {
            VMSupport.getAvailableVMConfigs()
                    .removeIf(config -> config.origArgs().contains("-XX:+UseBiasedLocking"));
            return super.getTests();
        }
    }
}
